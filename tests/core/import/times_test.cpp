#include "core/import/times.hpp"

#include <algorithm>
#include <random>

#include "core/import/delimited.hpp"
#include "tests/support/testing.hpp"

namespace gibbsflow {
namespace {

using Hours = std::vector<std::optional<double>>;

TimeColumn column(const std::string& rows, std::string_view unit = {}) {
  return readTimeColumn(parseTables("time;x\n" + rows, "t.csv").front(), 0, 1, unit);
}

TEST_CASE("numbers within a date, a duration or a name do not hide the commas between cells") {
  for (const std::string cell : {"13 Jan 2026 06:00", "Jan 13 2026", "1 d 6 h", "Row 1 tank 2"}) {
    CAPTURE(cell);
    const Table table = parseDelimited("time,T1.temperature\n" + cell + ",76.5\n" + cell + ",74.5\n", "log.csv");
    CHECK(table.delimiter == ',');
    CHECK(table.cell(1, 0).text == cell);
  }
  CHECK(parseDelimited("size mass\n45 um 12,3\n63 um 20,1\n75 um 30,2\n", "sieves.txt").delimiter == ' ');
}

TEST_CASE("a duration is read in hours") {
  for (const std::string text :
       {"1:30", "01:30:00", "1:30 h", "90 min", "1.5h", "1 h 30 min", "1h30m", "PT1H30M", "5400 s"}) {
    CAPTURE(text);
    CHECK(durationIn(text).value_or(0) == doctest::Approx(1.5));
  }
  CHECK(durationIn("2 days 06:00:00") == 54);
  CHECK(durationIn("P1DT06H00M00S") == 30);
  for (const std::string text : {"", "6", "6 m", "P1M", "1:75", "6:00 PM", "2031-03-02", "h", "P"})
    CHECK_FALSE(durationIn(text));
}

TEST_CASE("a timestamp is read as historians write it") {
  // Spreadsheets count 1 January 2024 as day 45292.
  for (const std::string text :
       {"2024-01-02 18:00", "2024-01-02T18:00:00.000Z", "2024-01-03T02:00+08:00", "02.01.2024 18:00", "2/1/24 6:00 PM",
        "02-Jan-24 18:00:00", "Jan 2, 2024 6:00 pm", "Tuesday, 2nd January 2024 18:00", "2024/01/02 18:00 UTC",
        "2024年1月2日 18:00", "20240102 18:00"}) {
    CAPTURE(text);
    CHECK(timestampIn(text) == 45293.75);
  }
  CHECK(timestampIn("1/2/2024 12:00 AM", DateOrder::monthFirst) == 45293);
  for (const std::string text : {"", "2024", "1.5", "31.02.2024", "2024-01-02 25:00", "Tank 1 2 3", "45-63-75"}) {
    CHECK_FALSE(timestampIn(text));
  }
}

TEST_CASE("times read back as they are written") {
  std::mt19937 random(3);
  for (int trial = 0; trial < 300; ++trial) {
    const double seconds = std::uniform_int_distribution(0, 2'000'000'000)(random);
    CHECK(timestampIn(timestampText(30'000 + seconds / 86'400)).value_or(0) ==
          testing::within(1e-12, 30'000 + seconds / 86'400));
    CHECK(durationIn(durationText(seconds / 3600)).value_or(0) == testing::within(1e-12, seconds / 3600));
  }
}

TEST_CASE("a column of times gives hours from its start") {
  const Hours expected = {0, 6, 24};
  for (const std::string rows :
       {"0;1\n6;1\n24;1", "0:00;1\n360 min;1\n1 d;1", "47909.25;1\n47909.5;1\n47910.25;1",
        "1930000000;1\n1930021600;1\n1930086400;1", "2031-03-02;06:00\n2031-03-02;12:00\n2031-03-03;06:00",
        "3/12/2031 6:00;1\n3/12/2031 12:00;1\n3/13/2031 6:00;1"}) {
    CAPTURE(rows);
    const TimeColumn read = column(rows);
    CHECK(read.hours == expected);
    CHECK(std::ranges::count(read.messages, Severity::notice, &Message::severity) == std::ssize(read.messages));
  }
  CHECK(column("0;1\n0.25;1\n1;1", "d").hours == expected);
  CHECK(column("47909.25;1").origin == "2031-03-02 06:00");

  const TimeColumn unsure = column("3/2/2031 6:00;1\n3/2/2031 12:00;1\n3/3/2031 6:00;1");
  CHECK(unsure.hours == expected);
  CHECK(testing::contains(describe(unsure.messages.at(0)), "warning: dates such as \"3/2/2031 6:00\""));
  CHECK(testing::contains(describe(column("0;1\nsoon;1").messages.at(0)), "t.csv:3:1: error"));
}

}  // namespace
}  // namespace gibbsflow
