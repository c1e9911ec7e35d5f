#pragma once

#include <sys/types.h>

#include <atomic>
#include <functional>
#include <optional>

#include "support/deadline.hpp"
#include "support/message.hpp"

namespace entrepot {

/// Work in a forked process, which can be stopped at any moment and whose crash harms nobody.
/// It dies with the thread that started it, prints nothing, and keeps none of the parent's files.
class Child {
public:
    using Send = std::function<void(const Message&)>;

    explicit Child(const std::function<void(const Send&)>& work);
    ~Child();
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    /// The next message. Nothing if the child has ended, the deadline has passed or the stop flag is set.
    [[nodiscard]] std::optional<Message> receive(const Deadline& deadline, const std::atomic<bool>* stop = nullptr);

    /// How the child died; empty if it still runs or finished its work.
    [[nodiscard]] const std::string& failure() const { return failure_; }

private:
    std::optional<Message> take_message();
    void reap();

    pid_t pid_ = -1;
    int pipe_ = -1;
    std::string received_;
    std::string failure_;
};

}  // namespace entrepot
