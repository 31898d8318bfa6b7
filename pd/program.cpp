#include "program.hpp"

#include <stdexcept>

#include "system/child.hpp"

namespace wellenwerk::pd {

std::string runProgram(const std::vector<std::string>& arguments, Task& task,
                       const std::function<void(std::string&)>& consume) {
    const std::unique_ptr<Child> child = Child::start(arguments);
    std::string output;
    std::string errors;
    std::string message = "the wellenwerk program ended early";
    while (child->read(output, errors)) {
        if (task.isCancelled) throw std::runtime_error("cancelled");
        for (const std::string& warning : readMessages(errors, task.progress, message)) task.warn(warning);
        if (consume) consume(output);
    }
    if (!child->succeeds()) throw std::runtime_error(message);
    return output;
}

}  // namespace wellenwerk::pd
