#pragma once

#include <functional>

#include "io/node.hpp"

namespace shoplab {

struct Fault {
    int line = 0;  ///< In the spec. It only orders the faults: the message has the exact place.
    std::string message;
};

/// Several mistakes in one input. what() has a line for each.
class InputErrors : public InputError {
public:
    explicit InputErrors(std::vector<Fault> faults);
    const std::vector<Fault>& faults() const { return faults_; }

private:
    std::vector<Fault> faults_;
};

/// Collects the mistakes of a spec, so that its reader can go on and the user sees them all at once.
class Faults {
public:
    /// Calls `read`, and notes its InputError. Returns whether there was none.
    bool attempt(const Place& about, const std::function<void()>& read);
    /// Notes each key that is not `allowed`. In the mapping that it returns, a typo has the key that was meant, so that
    /// its value is checked too and the key is not also missed.
    Node with_known_keys(const Node& mapping, const std::vector<std::string>& allowed);
    /// The entries of `mapping` that `read` accepts together. It notes why each other one is refused.
    Node sound_part(const Node& mapping, const std::function<void(const Node&)>& read);

    std::size_t count() const { return count_; }
    /// Throws InputErrors, in the order of their lines.
    void throw_if_any() const;

private:
    void add(const Fault& fault);

    std::vector<Fault> faults_;
    std::size_t count_ = 0;  ///< With those that repeat a message.
};

/// The one of `valid` that an error about `word` suggests, or null.
const std::string* suggested_for(const std::string& word, const std::vector<std::string>& valid);

}  // namespace shoplab
