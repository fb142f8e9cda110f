#include "optimization/evaluation.h"

#include <cstring>
#include <stdexcept>

namespace coldfield::optimization {

const char* name_of(Evaluation::Status status) {
  const std::array names{"ok", "stopped", "failed"};
  return names.at(static_cast<std::size_t>(status));
}

bool beats(const Evaluation& a, const Evaluation& b) {
  if (a.is_feasible() != b.is_feasible()) return a.is_feasible();
  if (!a.is_feasible()) {
    return a.violation != b.violation ? a.violation < b.violation : a.status < b.status;
  }
  bool is_better = false;
  for (std::size_t i = 0; i < a.objectives.size(); ++i) {
    if (a.objectives[i] > b.objectives[i]) return false;
    is_better = is_better || a.objectives[i] < b.objectives[i];
  }
  return is_better;
}

// All is doubles but the reason, which comes last. Each list follows its length.
std::string encode(const Evaluation& evaluation) {
  std::vector<double> numbers{static_cast<double>(evaluation.number),
                              static_cast<double>(static_cast<int>(evaluation.status)),
                              evaluation.violation, evaluation.seconds};
  for (const auto& named : evaluation_lists) {
    const std::vector<double>& list = evaluation.*named.second;
    numbers.push_back(static_cast<double>(list.size()));
    numbers.insert(numbers.end(), list.begin(), list.end());
  }
  std::string bytes(numbers.size() * sizeof(double), '\0');
  std::memcpy(bytes.data(), numbers.data(), bytes.size());
  return bytes + evaluation.reason;
}

Evaluation decode(std::string_view bytes) {
  const auto next = [&bytes] {
    double value = 0;
    if (bytes.size() < sizeof value) throw std::logic_error("an evaluation's bytes end too soon");
    std::memcpy(&value, bytes.data(), sizeof value);
    bytes.remove_prefix(sizeof value);
    return value;
  };
  Evaluation evaluation;
  evaluation.number = static_cast<long>(next());
  evaluation.status = static_cast<Evaluation::Status>(static_cast<int>(next()));
  evaluation.violation = next();
  evaluation.seconds = next();
  for (const auto& named : evaluation_lists) {
    std::vector<double>& list = evaluation.*named.second;
    list.resize(static_cast<std::size_t>(next()));
    for (double& value : list) value = next();
  }
  evaluation.reason = bytes;
  return evaluation;
}

}  // namespace coldfield::optimization
