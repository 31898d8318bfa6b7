// Marks a function that Pd looks for in a module.
#pragma once

#if defined(_WIN32)
#define WELLENWERK_EXPORT __declspec(dllexport)
#else
#define WELLENWERK_EXPORT __attribute__((visibility("default")))
#endif
