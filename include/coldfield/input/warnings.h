#pragma once

#include <map>
#include <string>

namespace coldfield::input {

/// What the user should hear once, however often it happens. The program prints it at the end.
class Warnings {
 public:
  bool has(const std::string& subject) const { return messages_.count(subject) > 0; }

  /// Keeps the first message about each subject.
  void add(const std::string& subject, const std::string& message) {
    messages_.emplace(subject, message);
  }

  const std::map<std::string, std::string>& by_subject() const { return messages_; }

 private:
  std::map<std::string, std::string> messages_;
};

}  // namespace coldfield::input
