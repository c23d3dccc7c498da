#include "impl/adopt/words.hpp"

#include <algorithm>
#include <utility>

#include "impl/base/text.hpp"

namespace gsb {
namespace {

// Whether `word` is nothing but known ones run together, which it then appends.
bool take_apart(std::string_view word, std::vector<std::string>& parts) {
  static const std::vector<std::string> known = split(
      "viewport,bitangent,binormal,projection,proj,model,view,world,matrix,mat,mvp,inverse,inv,normal,norm,texture,tex,"
      "coords,coord,position,pos,colour,color,col,light,camera,cam,eye,screen,window,win,size,scale,line,width,height,"
      "point,direction,dir,vertex,vert,clip,plane,radius,time,offset,depth,shadow,map,count,num,min,max,near,far,face,"
      "edge,start,end,pixel,transform,tangent,length,alpha,left,right",
      ',');
  for (const std::string& each : known) {
    if (!word.starts_with(each)) continue;
    parts.push_back(each);
    if (word == each || take_apart(word.substr(each.size()), parts)) return true;
    parts.pop_back();
  }
  return false;
}

bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
bool is_lower(char c) { return c >= 'a' && c <= 'z'; }

}  // namespace

Name::Name(std::string_view identifier) {
  const std::string text = std::string(identifier.substr(0, 200)) + "  ";
  std::string word;
  for (size_t i = 0; i + 1 < text.size(); ++i) {
    const bool is_letter = is_upper(text[i]) || is_lower(text[i]);
    const bool begins = is_upper(text[i]) && !word.empty() && (is_lower(word.back()) || is_lower(text[i + 1]));
    if (!word.empty() && (begins || !is_letter)) {
      const std::string plain = lower(std::exchange(word, ""));
      // One letter in front says what kind of variable it is.
      const bool is_marked = plain.size() > 3 && std::string_view("auviz").find(plain[0]) != std::string_view::npos;
      if (plain.size() > 40 || (!take_apart(plain, words) && !(is_marked && take_apart(plain.substr(1), words))))
        words.push_back(plain);
    }
    if (is_letter) word += text[i];
  }
}

bool Name::has(std::string_view pattern) const {
  for (std::string_view rest = trim(pattern); !rest.empty();) {
    const std::string_view group = take_word(rest);
    const bool forbids = group.starts_with('!');
    const std::vector<std::string> any = split(group.substr(forbids ? 1 : 0), '|');
    if ((std::ranges::find_first_of(words, any) != words.end()) == forbids) return false;
  }
  return true;
}

}  // namespace gsb
