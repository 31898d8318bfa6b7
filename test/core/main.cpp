#define BOOST_TEST_MODULE Wellenwerk
#include <boost/test/unit_test.hpp>

#ifdef WELLENWERK_ARENA_FENCES
#include "wellenwerk/support/arena.hpp"

const bool kHasFences = (wellenwerk::Arena::hasFences = true);
#endif
