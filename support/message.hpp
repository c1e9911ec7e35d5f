#pragma once

#include <cstring>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace entrepot {

/// Plain values on their way from a child process to its parent, read in the order in which they were put.
class Message {
public:
    Message() = default;
    explicit Message(std::string bytes) : bytes_(std::move(bytes)) {}

    template <class Value>
    Message& put(const Value& value) {
        static_assert(std::is_trivially_copyable_v<Value>);
        bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
        return *this;
    }

    /// For a vector or a string.
    template <class Values>
    Message& put_all(const Values& values) {
        static_assert(std::is_trivially_copyable_v<typename Values::value_type>);
        put(values.size());
        if (!values.empty())
            bytes_.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof values[0]);
        return *this;
    }

    template <class Value>
    Value take() {
        Value value;
        copy_out(&value, sizeof value);
        return value;
    }

    template <class Values>
    Values take_all() {
        Values values;
        values.resize(take<std::size_t>());
        if (!values.empty()) copy_out(values.data(), values.size() * sizeof values[0]);
        return values;
    }

    [[nodiscard]] const std::string& bytes() const { return bytes_; }

private:
    void copy_out(void* to, std::size_t size) {
        if (size > bytes_.size() - taken_) throw std::logic_error("a solver's message is shorter than expected");
        std::memcpy(to, bytes_.data() + taken_, size);
        taken_ += size;
    }

    std::string bytes_;
    std::size_t taken_ = 0;
};

}  // namespace entrepot
