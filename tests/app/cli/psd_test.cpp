#include "tests/support/testing.hpp"

namespace gibbsflow {
namespace {

using testing::contains;
using testing::runGibbsflow;

class Sheet {
 public:
  testing::CommandResult psd(std::vector<std::string> options) const {
    options.insert(options.begin(), {"psd", path_});
    return runGibbsflow(options);
  }

 private:
  testing::TemporaryFolder folder_;
  std::string path_ =
      folder_.write("tamisé 1.csv", "size,Seed,Product\n0.150,0,5\n0.106,10,15\n0.075,30,30\n0.045,40,45\npan,20,5\n");
};

TEST_CASE("psd prints what is asked for, and on standard error what it assumed") {
  const Sheet sheet;
  const auto first = sheet.psd({"--get", "d10", "--get", "passing_75"});
  CHECK(first.status == 0);
  CHECK(first.out == "d10\tundefined\tum\npassing_75\t60\t%\n");
  CHECK(contains(first.err, "mm was assumed"));
  CHECK(contains(first.err, "2 samples"));
  CHECK(contains(first.err, "d10: it lies in the pan"));

  const auto told = sheet.psd({"--get", "d50", "--unit", "mm", "--sample", "product"});
  CHECK(told.out == "d50\t75\tum\n");
  CHECK(told.err.empty());
  CHECK(contains(sheet.psd({}).out, "4 sizes in mm, in column A"));
  CHECK(contains(sheet.psd({"--list"}).out, "Product"));
}

TEST_CASE("psd refuses a wrong option with the choices") {
  const Sheet sheet;
  for (const auto& [option, choice] : {std::pair{"--get", "passing_NN"},
                                       {"--unit", "mm"},
                                       {"--sample", "Seed"},
                                       {"--values", "retained"},
                                       {"--sieves", "tyler"}}) {
    const auto result = sheet.psd({option, "wrong"});
    CHECK(result.status == 2);
    CHECK(result.out.empty());
    CHECK(contains(result.err, choice));
  }
}

TEST_CASE("an analysis printed on other sieves can be read back") {
  const Sheet sheet;
  const testing::TemporaryFolder folder;
  for (const std::string series : {"tyler", "45,75,106", "0,045; 0,106; 0,075 mm"}) {
    const std::string printed = folder.write("again.txt", sheet.psd({"--sieves", series}).out);
    const auto again = runGibbsflow({"psd", printed, "--get", "passing_75"});
    CHECK(again.out == "passing_75\t60\t%\n");
    CHECK(again.err.empty());
  }
}

}  // namespace
}  // namespace gibbsflow
