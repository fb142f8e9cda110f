// Turns the user's text into a Formula, so that muparser never meets a name that it must guess at.

#include <fmt/format.h>

#include <cctype>
#include <cmath>

#include "coldfield/input/builtins.h"
#include "coldfield/input/expression.h"
#include "coldfield/input/text.h"

namespace coldfield::input {
namespace {

constexpr std::size_t longest_formula = 19000;  // muparser's own limit is 20000.

struct Token {
  enum class Kind { number, name, symbol } kind;
  std::string text;
};

bool is_digit_at(const std::string& text, std::size_t i) {
  return i < text.size() && std::isdigit(static_cast<unsigned char>(text[i])) != 0;
}

std::size_t end_of_number(const std::string& text, std::size_t i) {
  while (is_digit_at(text, i) || text[i] == '.') ++i;
  if (text[i] != 'e' && text[i] != 'E') return i;
  std::size_t exponent = i + (text[i + 1] == '+' || text[i + 1] == '-' ? 2 : 1);
  if (!is_digit_at(text, exponent)) return i;
  while (is_digit_at(text, exponent)) ++exponent;
  return exponent;
}

std::vector<Token> tokenize(const std::string& text) {
  std::vector<Token> tokens;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end) {
    end = start + 1;
    if (std::isspace(static_cast<unsigned char>(text[start])) != 0) continue;
    auto kind = Token::Kind::symbol;
    if (is_digit_at(text, start) || (text[start] == '.' && is_digit_at(text, end))) {
      kind = Token::Kind::number;
      end = end_of_number(text, start);
    } else if (is_name_character(text[start])) {
      kind = Token::Kind::name;
      while (is_name_character(text[end])) ++end;
    } else if (text[end] == '=' || (text[end] == text[start] && text[end] == '&') ||
               (text[end] == text[start] && text[end] == '|')) {
      ++end;
    } else {
      while ((static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U) ++end;  // Rest of UTF-8.
    }
    tokens.push_back({kind, text.substr(start, end - start)});
  }
  return tokens;
}

std::string written_out(double value) {
  if (std::isinf(value)) return value > 0 ? "(1/0)" : "(-1/0)";
  return fmt::format("({})", value);
}

// A name that is unique to the object, however the user's names shadow each other.
std::string internal_name(const void* object) {
  return fmt::format("_{}", object);
}

class Resolver {
 public:
  explicit Resolver(const Entry& entry) : entry_(entry) {}

  Formula resolve() {
    const std::vector<Token> tokens = tokenize(entry_.text());
    if (tokens.empty()) entry_.fail("a value is missing");
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      const Token& token = tokens[i];
      const bool called = i + 1 < tokens.size() && tokens[i + 1].text == "(";
      if (token.kind == Token::Kind::symbol) {
        add_symbol(token.text);
      } else if (i > 0 &&
                 (tokens[i - 1].kind != Token::Kind::symbol || tokens[i - 1].text == ")")) {
        entry_.fail(fmt::format("an operator is missing between '{}' and '{}'", tokens[i - 1].text,
                                token.text));
      } else if (token.kind == Token::Kind::number) {
        formula_.text += token.text;
      } else if (called) {
        add_function(token.text);
      } else {
        add_value(token.text);
      }
      if (formula_.text.size() > longest_formula) {
        entry_.fail(fmt::format("with its constants written out, this is over {} characters long",
                                longest_formula));
      }
    }
    if (depth_ > 0) entry_.fail("a ')' is missing");
    return formula_;
  }

 private:
  void add_symbol(const std::string& symbol) {
    if (symbol == "=") entry_.fail("'=' has no place in an expression; to compare, write '=='");
    if (symbol == "," && depth_ == 0) {
      entry_.fail(fmt::format("'{}' is a list, but one value is needed; decimals take a point",
                              entry_.text()));
    }
    if (symbol == "(") ++depth_;
    if (symbol == ")" && --depth_ < 0) entry_.fail("a ')' has no '(' before it");
    const std::string_view known = " + - * / ^ ( ) , ? : < > <= >= == != && || ";
    if (known.find(" " + symbol + " ") == std::string_view::npos) {
      entry_.fail(fmt::format("'{}' has no meaning in an expression", symbol));
    }
    formula_.text += symbol;
  }

  void add_function(const std::string& name) {
    using Defined = std::shared_ptr<const Function>;
    if (const auto* function = std::get_if<Defined>(entry_.scope().find(name))) {
      formula_.functions[internal_name(function->get())] = *function;
      formula_.text += internal_name(function->get());
    } else if (builtin_functions().count(name) > 0) {
      formula_.text += name;
    } else {
      std::vector<std::string> valid;
      for (const auto& builtin : builtin_functions()) valid.push_back(builtin.first);
      for (const auto& own : entry_.scope().names()) {
        if (std::get_if<Defined>(entry_.scope().find(own)) != nullptr) valid.push_back(own);
      }
      entry_.fail(fmt::format("unknown function '{}'{}", name, suggest(name, valid)));
    }
  }

  void add_value(const std::string& name) {
    if (const Scope::Meaning* meaning = entry_.scope().find(name)) {
      add_user_value(name, *meaning);
    } else if (builtin_numbers().count(name) > 0) {
      formula_.text += written_out(builtin_numbers().at(name));
    } else if (const auto variable = find_variable(name)) {
      formula_.variables.add(*variable);
      formula_.text += name;
    } else {
      std::vector<std::string> valid = entry_.scope().names();
      for (const auto& builtin : builtin_numbers()) valid.push_back(builtin.first);
      for (const auto& variable_name : VarSet::all().names()) valid.push_back(variable_name);
      entry_.fail(fmt::format("unknown name '{}'{}", name, suggest(name, valid)));
    }
  }

  void add_user_value(const std::string& name, const Scope::Meaning& meaning) {
    if (const auto* number = std::get_if<double>(&meaning)) {
      formula_.text += written_out(*number);
    } else if (const auto* live = std::get_if<Scope::LiveValue>(&meaning)) {
      formula_.live_values[internal_name(live->get())] = *live;
      formula_.text += internal_name(live->get());
    } else if (const auto* inner = std::get_if<Formula>(&meaning)) {
      formula_.text += "(" + inner->text + ")";
      formula_.variables = formula_.variables | inner->variables;
      formula_.live_values.insert(inner->live_values.begin(), inner->live_values.end());
      formula_.functions.insert(inner->functions.begin(), inner->functions.end());
    } else {
      entry_.fail(fmt::format("'{0}' is a function; write {0}(...)", name));
    }
  }

  const Entry& entry_;
  Formula formula_;
  int depth_ = 0;
};

}  // namespace

std::vector<std::string> names_in(const std::string& text) {
  std::vector<std::string> names;
  for (const Token& token : tokenize(text)) {
    if (token.kind == Token::Kind::name) names.push_back(token.text);
  }
  return names;
}

Formula resolve(const Entry& entry) {
  return Resolver(entry).resolve();
}

}  // namespace coldfield::input
