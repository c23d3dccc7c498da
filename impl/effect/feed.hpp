// What a manifest gives an attribute, a uniform or a buffer.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace gsb {

struct Feed {
  enum Kind { Named, Numbers, Random, File };
  Kind kind = Numbers;
  std::string name{};             // a source such as "view", or a parameter; or the file
  std::vector<double> numbers{};  // for Random, the least and the most
  std::string bytes{};            // the file's
  std::string place{};            // "effect.json:12"
};

using Feeds = std::map<std::string, Feed>;

}  // namespace gsb
