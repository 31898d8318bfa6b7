#define BOOST_TEST_MODULE Wellenwerk
#include <boost/test/unit_test.hpp>
