// Reference tables from outside the project. A test that needs one is skipped where it is absent.
#pragma once

#include <boost/test/unit_test.hpp>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace wellenwerk::test {

/// A CSV file of numbers under one row of titles. Pass it to `boost::unit_test::precondition`.
class SharedTable {
public:
    explicit SharedTable(const std::string& name) : path_(std::string(WELLENWERK_SHARED) + "/data/" + name) {}

    boost::test_tools::assertion_result operator()(boost::unit_test::test_unit_id) const {
        boost::test_tools::assertion_result isThere(std::ifstream(path_).good());
        isThere.message() << path_ << " is absent";
        return isThere;
    }

    std::vector<std::vector<double>> rows() const {
        std::ifstream file(path_);
        std::vector<std::vector<double>> rows;
        std::string line;
        std::getline(file, line);
        while (std::getline(file, line)) {
            std::istringstream cells(line);
            rows.emplace_back();
            for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(std::stod(cell));
        }
        return rows;
    }

private:
    std::string path_;
};

}  // namespace wellenwerk::test
