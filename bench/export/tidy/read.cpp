// Tokens to trees.
#include <algorithm>
#include <map>
#include <set>

#include "bench/export/tidy/print.hpp"
#include "impl/base/text.hpp"

namespace gsb::tidy {
namespace {

struct Beyond {};  // this reader

// Whether the token goes on with the operator or the number before it.
bool continues(const std::string& before, const std::string& token) {
  static const std::set<std::string> pairs{"++", "--"};
  const bool in_number = before[0] >= '0' && before[0] <= '9' && !before.starts_with("0x");
  if (in_number && before.ends_with('e')) return token == "-" || token == "+";
  if (in_number) return before.ends_with('-') || before.ends_with('+');
  return pairs.contains(before + token) || precedence_of(before + token) > 0;
}

class Reader {
 public:
  Reader(const GlslSyntax& syntax, TokenRange range) : source_(syntax.source) {
    if (range.first == 0 || range.end > syntax.tokens.size()) throw Beyond();  // brackets that do not pair up
    for (size_t i = range.first; i < range.end; ++i) {
      const Token& token = syntax.tokens[i];
      if (token.in_directive) throw Beyond();
      const bool touches = !tokens_.empty() && tokens_.back().line == token.line &&
                           tokens_.back().column + tokens_.back().text.size() == token.column;
      if (touches && continues(tokens_.back().text, token.text)) {
        tokens_.back().text += token.text;
      } else {
        tokens_.push_back(token);
      }
    }
    commented_ = syntax.tokens[range.first - 1].line + 1;
  }

  std::string declare(const std::string& name) { return locals_[name] = fresh_local(name); }
  [[nodiscard]] bool is_done() const { return next_ == tokens_.size(); }

  Statements statements() {
    const std::map<std::string, std::string> outer = locals_;
    Statements list;
    while (!is_done() && peek() != "}") statement(list);
    locals_ = outer;
    return list;
  }

  Expr expression(int least = 1) {
    Expr left = unary();
    for (;;) {
      const int level = precedence_of(peek());
      if (least <= 2 && accept("?")) {
        Expr yes = expression();
        expect(":");
        left = {Expr::Choice, "", {std::move(left), std::move(yes), expression(2)}};
      } else if (level >= least) {
        std::string name = take();
        left = {Expr::Binary, std::move(name), {std::move(left), expression(level == 1 ? 1 : level + 1)}};
      } else {
        return left;
      }
    }
  }

 private:
  [[nodiscard]] std::string peek(size_t ahead = 0) const {
    return next_ + ahead < tokens_.size() ? tokens_[next_ + ahead].text : "";
  }
  std::string take() {
    if (is_done()) throw Beyond();
    return tokens_[next_++].text;
  }
  bool accept(const char* word) { return peek() == word && !take().empty(); }
  void expect(const char* word) {
    if (!accept(word)) throw Beyond();
  }
  [[nodiscard]] bool is_word(size_t ahead) const {
    return next_ + ahead < tokens_.size() && tokens_[next_ + ahead].is_word();
  }

  // Those above the next token, and at the end of its line.
  std::vector<std::string> comments() {
    std::vector<std::string> found;
    for (; commented_ <= tokens_[next_].line; ++commented_) {
      const std::string& line = source_[commented_].text;
      if (const size_t at = line.find("//"); at != std::string::npos) found.push_back(line.substr(at));
    }
    return found;
  }

  Statements block() {
    const bool has_braces = accept("{");
    Statements list;
    if (!has_braces) statement(list);
    if (!has_braces) return list;
    list = statements();
    expect("}");
    return list;
  }

  void statement(Statements& list) {
    static const std::set<std::string> others{"while", "do", "switch", "{"};
    if (is_done() || others.contains(peek())) throw Beyond();
    Statement made{.comments = comments()};
    if (accept("if")) {
      made.kind = Statement::If;
      made.value = unary_in_brackets();
      made.body = block();
      if (accept("else")) made.other = block();
    } else if (accept("for")) {
      loop(made);
    } else if (accept("return")) {
      made.kind = Statement::Return;
      if (peek() != ";") made.value = expression();
      expect(";");
    } else if (is_word(0) && is_word(1)) {
      return declarations(made, list);
    } else {
      made.value = expression();
      expect(";");
    }
    list.push_back(std::move(made));
  }

  Expr unary_in_brackets() {
    expect("(");
    Expr inner = expression();
    expect(")");
    return inner;
  }

  void loop(Statement& made) {
    const std::map<std::string, std::string> outer = locals_;
    made.kind = Statement::For;
    expect("(");
    statement(made.other);
    made.value = expression();
    expect(";");
    made.other.push_back({Statement::Evaluate, expression()});
    expect(")");
    if (made.other.size() != 2) throw Beyond();
    made.body = block();
    locals_ = outer;
  }

  void declarations(Statement made, Statements& list) {
    made.kind = Statement::Declare;
    while (is_word(1)) made.type += (made.type.empty() ? "" : " ") + take();
    do {
      Statement& one = list.emplace_back(made);
      made.comments.clear();
      const std::string name = take();
      if (accept("[")) {
        one.brackets = "[" + (peek() == "]" ? "" : text_of(expression())) + "]";
        expect("]");
      }
      if (accept("=")) one.value = expression();
      if (one.brackets.find('#') != std::string::npos) throw Beyond();
      one.name = declare(name);
    } while (accept(","));
    expect(";");
  }

  Expr unary() {
    static const std::set<std::string> prefixes{"-", "!", "~", "++", "--"};
    if (prefixes.contains(peek())) {
      std::string name = take();
      return {Expr::Prefix, std::move(name), {unary()}};
    }
    Expr value = peek() == "(" ? unary_in_brackets() : primary();
    for (;;) {
      if (accept(".")) {
        value = {Expr::Member, take(), {std::move(value)}};
        if (peek() == "(" && peek(1) == ")") value.text += take() + ")", take();
      } else if (accept("[")) {
        value = {Expr::Index, "", {std::move(value), expression()}};
        expect("]");
      } else if (peek() == "++" || peek() == "--") {
        value = {Expr::Postfix, take(), {std::move(value)}};
      } else {
        return value;
      }
    }
  }

  Expr primary() {
    const bool is_name = is_word(0);
    Expr value{Expr::Word, take()};
    if (!is_name && !value.is_number()) throw Beyond();
    const size_t close = peek(1) == "]" ? 1 : 2;
    if (peek() == "[" && peek(close) == "]" && peek(close + 1) == "(") {  // an array's constructor
      while (peek() != "(") value.text += take();
    }
    if (!accept("(")) return {Expr::Word, locals_.contains(value.text) ? locals_[value.text] : value.text};
    value.kind = Expr::Call;
    while (!accept(")")) {
      if (!value.args.empty()) expect(",");
      value.args.push_back(expression());
    }
    return value;
  }

  const Glsl& source_;
  std::vector<Token> tokens_;
  size_t next_ = 0;
  size_t commented_ = 0;  // the first line whose comment no statement has
  std::map<std::string, std::string> locals_;
};

}  // namespace

Function read_function(const GlslSyntax& syntax, const Declaration& declaration, bool with_body) {
  const size_t name = declaration.names[0].name;
  Function function{syntax.spelt({declaration.all.first, name}), syntax.word(name), {}};
  const size_t end = syntax.past_bracket(name + 1);
  for (size_t first = name + 2, i = first; i < end; ++i) {
    if (syntax.word(i) != "," && i + 1 < end) continue;
    Parameter parameter{"", syntax.word(i - 2), syntax.word(i - 1)};
    for (size_t k = first; k < i; ++k) {
      if (syntax.word(k) == "out" || syntax.word(k) == "inout") parameter.qualifier = syntax.word(k);
    }
    if (i >= first + 2) function.parameters.push_back(parameter);
    with_body &= i == first || i - first == (parameter.qualifier.empty() ? 2 : 3);
    first = i + 1;
  }
  if (!with_body || syntax.word(end) != "{") return function;
  try {
    Reader reader(syntax, declaration.body);
    for (Parameter& parameter : function.parameters) parameter.name = reader.declare(parameter.name);
    function.body = reader.statements();
  } catch (const Beyond&) {
    function.body.reset();
  }
  return function;
}

std::optional<Expr> read_expression(const GlslSyntax& syntax, TokenRange range) {
  try {
    Reader reader(syntax, range);
    Expr value = reader.expression();
    return reader.is_done() ? std::optional(std::move(value)) : std::nullopt;
  } catch (const Beyond&) {
    return std::nullopt;
  }
}

}  // namespace gsb::tidy
