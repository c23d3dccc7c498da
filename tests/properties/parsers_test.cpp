// Seeded properties of the parsers written here. tests/fuzz/parsers.cpp has the promises that must always hold.
#include "tests/fuzz/parsers.hpp"

#include <utf8.h>

#include "bench/plan/suite.hpp"
#include "impl/base/text.hpp"
#include "tests/properties/property.hpp"

namespace gsb::test {
namespace {

using Numbers = std::vector<double>;

Numbers sweep_of(const std::string& text, ParameterType type = ParameterType::Float) {
  return parse_values({"n", "", type, {}, 0, -1e8, 1e8, {}}, text);
}

Glsl included_from(const std::map<std::string, std::string>& files) {
  GlslOptions options;
  options.read = [&](const std::string& name) { return files.at(name); };
  return preprocess("0", options);
}

// Each file of tests/fuzz/corpus/PARSER is a starting point, or an input that once broke that parser.
TEST(Parsers, KeepTheirPromisesOnTheCorpusAndItsMutations) {
  for (const auto& entry : fuzz::parsers()) {
    SCOPED_TRACE(entry.first);
    const fuzz::Parser parser = entry.second;
    std::vector<std::string> corpus;
    for (const auto& file : fs::directory_iterator(fs::path(GSBENCH_CORPUS) / entry.first)) {
      corpus.push_back(read_file(file.path(), 1 << 20));
      EXPECT_EQ(parser(corpus.back()), !to_text(file.path().filename()).starts_with("refused")) << file.path();
    }
    std::ranges::sort(corpus);
    int accepted = 0;
    check_property(600, [&] {
      std::string bytes = *rc::gen::elementOf(corpus);
      for (int edits = *rc::gen::element(1, 1, 2, 4); edits > 0; --edits) {
        const auto place = rc::gen::resize(100, rc::gen::inRange<size_t>(0, bytes.size() + 1));
        const std::string piece = bytes.substr(*place, *rc::gen::element<size_t>(0, 1, 9));
        bytes.replace(*place, *rc::gen::element<size_t>(0, 1, 5),
                      *rc::gen::element(piece, std::string(1, *rc::gen::arbitrary<char>())));
      }
      accepted += parser(bytes) ? 1 : 0;
    });
    EXPECT_GT(accepted, 10);  // or the promises were hardly tried
  }
}

TEST(Text, ReadsTheSameInEveryEncodingAndLineEnding) {
  check_property(300, [] {
    const auto letter = rc::gen::element<char32_t>(U'a', U' ', U'\n', U'é', U'€', U'語', U'\U0001F600');
    const std::u32string text = U"#" + *rc::gen::container<std::u32string>(letter);
    const std::u32string ending = *rc::gen::element<std::u32string>(U"\n", U"\r\n", U"\r");
    std::u32string saved = *rc::gen::element<std::u32string>(U"", U"\uFEFF");
    for (const char32_t c : text) saved += c == U'\n' ? ending : std::u32string(1, c);
    const bool big_endian = *rc::gen::arbitrary<bool>();
    const auto bytes_of = [&](const auto& units) {
      std::string bytes;
      for (const auto unit : units) {
        for (size_t i = 0; i < sizeof unit; ++i)
          bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - i : i));
      }
      return bytes;
    };
    const std::string narrow = utf8::utf32to8(saved);
    RC_ASSERT(decode_text(narrow, "") == utf8::utf32to8(text));
    for (const std::string& wide : {bytes_of(utf8::utf8to16(narrow)), bytes_of(saved)}) {
      if (saved.starts_with(U'\uFEFF')) RC_ASSERT(decode_text(wide, "") == utf8::utf32to8(text));
    }
  });
  EXPECT_EQ(decode_text("caf\xE9 \x80", ""), "caf\xE9 \x80");
}

TEST(Sweeps, GiveTheValuesMeant) {
  EXPECT_EQ(sweep_of("1k:1M:x10"), (Numbers{1e3, 1e4, 1e5, 1e6}));
  EXPECT_EQ(sweep_of("0:0.3:+0.1"), (Numbers{0, 0.1, 0.2, 0.3}));
  EXPECT_EQ(sweep_of("4, 1,2:3:+1,4"), (Numbers{1, 2, 3, 4}));
  EXPECT_EQ(sweep_of("1.1k", ParameterType::Int), Numbers{1100});
  for (const char* bad : {"", "nan", "1,", "1,000", "5:1:+1", "1:5:x1", "0:5:x2", "1:5", "0:1:+1e-9", "1e9"})
    EXPECT_TRUE(error_of([&] { sweep_of(bad); }).starts_with('n')) << bad;
}

TEST(Sweeps, LinearRangesReachTheirEnd) {
  check_property(300, [] {
    const int from = *rc::gen::inRange(-500, 500);
    const int step = *rc::gen::inRange(1, 70);
    const int steps = *rc::gen::inRange(0, 40);
    Numbers meant;
    for (int i = 0; i <= steps; ++i) meant.push_back((from + i * step) / 100.0);
    RC_ASSERT(sweep_of(fmt::format("{}:{}:+{}", meant.front(), meant.back(), step / 100.0)) == meant);
  });
}

TEST(Documents, AMisspeltKeyIsNamedWithItsLine) {
  check_property(100, [] {
    const auto blank = *rc::gen::inRange<size_t>(0, 30);
    const bool is_suite = *rc::gen::arbitrary<bool>();
    std::string key = "description";
    key.erase(*rc::gen::inRange<size_t>(0, key.size()), 1);
    const std::string text = fmt::format("/* \"{0}\" */ {{ // {{\n{1}\"{0}\": \"\"}}", key, std::string(blank, '\n'));
    const std::string error =
        error_of([&] { is_suite ? (void)parse_suite(text, "f") : (void)parse_manifest(text, "f"); });
    RC_ASSERT(error.starts_with(fmt::format("f:{}:", blank + 2)) && error.ends_with("did you mean 'description'?"));
  });
}

TEST(Includes, EveryLineAppearsOnceAndKnowsItsOrigin) {
  check_property(200, [] {
    std::map<std::string, std::string> files;
    const int count = *rc::gen::inRange(1, 8);
    for (int file = 0; file < count; ++file) {
      std::string& text = files[std::to_string(file)];
      for (int line = 1; line <= 6; ++line) {
        const int other = file + *rc::gen::inRange(0, 4);
        text += line % 2 == 0 && other > file && other < count ? fmt::format("#include \"{}\"\n", other)
                                                               : fmt::format("{}:{}\n", file, line);
      }
    }
    std::set<std::string> seen;
    for (const GlslLine& line : included_from(files)) {
      if (line.text.empty()) continue;
      RC_ASSERT(line.text == fmt::format("{}:{}", line.file, line.number));
      RC_ASSERT(seen.insert(line.text).second);
    }
    RC_ASSERT(seen.contains("0:5"));
  });
}

TEST(Includes, StopAtTheNestingLimit) {
  std::map<std::string, std::string> files;
  for (int i = 0; i < 40; ++i) files[std::to_string(i)] = fmt::format("#include \"{}\"\n", i + 1);
  EXPECT_TRUE(contains(error_of([&] { included_from(files); }), "limit of 16"));
}

TEST(Includes, LocateEachVendorsMessages) {
  const Glsl source = included_from({{"0", "a\n#include \"1\"\n"}, {"1", "\n\nwrong\n"}});
  const size_t line = static_cast<size_t>(std::ranges::find(source, "wrong", &GlslLine::text) - source.begin()) + 1;
  for (const char* log : {"0:{}(7): error: x", "0({}) : error C1008: x", "ERROR: 0:{}: x"})
    EXPECT_TRUE(contains(locate_messages(fmt::format(fmt::runtime(log), line), source), "1:3")) << log;
}

}  // namespace
}  // namespace gsb::test
