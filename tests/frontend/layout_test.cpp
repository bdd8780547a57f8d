#include "tests/frontend/parsing.h"
#include "tests/support/catch.h"

namespace sysd::test {
namespace {

std::string doc_of(const Parsed& parsed, std::size_t index) {
  return std::get<syntax::Global>(parsed.module.declarations.at(index).form).definition.doc;
}

TEST_CASE("a source may hold no declaration") {
  CHECK(module_tree(GENERATE("", "\n\n", "# remark", "## doc", " \t\n")) == "");
}

TEST_CASE("a line end or a comma separates entries") {
  const std::string gap = GENERATE(", ", "\n", ",\n", "\n\n\n", " # remark\n", "\n# remark\n");
  CHECK(module_tree("print a" + gap + "print b" + gap) == "(print a) (print b)");
  CHECK(module_tree("file f { a = 1" + gap + "b = 2" + gap + "}") == "(file f (field a 1) (field b 2))");
  CHECK(module_tree("run r { read a" + gap + "write b" + gap + "}") == "(run r (read a) (write b))");
  CHECK(module_tree("print [{ a = 1" + gap + "b = 2" + gap + "}]") == "(print (list (record (= a 1) (= b 2))))");
  CHECK(module_tree("sweep p = xs { a" + gap + "-b" + gap + "}") == "(sweep (= p xs) a (- b))");
}

TEST_CASE("a trailing comma is fine in any bracket") {
  CHECK(expression_tree("[1, 2,]") == "(list 1 2)");
  CHECK(expression_tree("f(1,\n)") == "(call f 1)");
  CHECK(module_tree("fn f(a: Size,) = a") == "(fn f (parameters (a (: Size))) a)");
  CHECK(error_codes("print [,]") == "syntax");
}

TEST_CASE("a line goes on after an operator") {
  const std::string op = GENERATE("+", "-", "*", "/", "^", "==", "!=", "<", "<=", ">", ">=", "and", "or", "..", "->");
  const std::string gap = GENERATE("\n", " # remark\n\n  ", " ## remark\n");
  CHECK(module_tree("print a " + op + gap + "b") == "(print (" + op + " a b))");
  CHECK(module_tree("file f { x = a " + op + gap + "b }") == "(file f (field x (" + op + " a b)))");
}

TEST_CASE("a line goes on after '=', then, else, choose and with") {
  CHECK(module_tree("let a =\nb") == "(let a b)");
  CHECK(module_tree("print if a then\nb else\nc") == "(print (if a b c))");
  CHECK(module_tree("file f { block = choose\n[a] }") == "(file f (field block (choose (list a))))");
  CHECK(module_tree("print a with\n{ p = 1 }") == "(print (with a (= p 1)))");
}

TEST_CASE("a line goes on before then and else") {
  CHECK(module_tree("print if a\nthen b\n\n# remark\nelse c") == "(print (if a b c))");
  CHECK(module_tree("file f {\nx = if a\nthen b\nelse c\ny = 1\n}") == "(file f (field x (if a b c)) (field y 1))");
}

TEST_CASE("a line goes on inside round and square brackets") {
  CHECK(module_tree("print (a\n- b)") == "(print (- a b))");
  CHECK(module_tree("print [x\nfor x in xs\nif p\n]") == "(print (for x xs p x))");
  CHECK(module_tree("file f { x = g(a\n+ b) }") == "(file f (field x (call g (+ a b))))");
}

TEST_CASE("a line does not go on before an operator, or after a percentage") {
  CHECK(Parsed("print a\n- b").tree() == "(print a) (error)");
  CHECK(module_tree("file f { a = 5 %\nb = 1\nc = 2 }") == "(file f (field a (5 %)) (field b 1) (field c 2))");
}

TEST_CASE("a body may open on the next line") {
  CHECK(module_tree("run r\n{\nread a\n{ buffers = 2 }\n}") == "(run r (read a (field buffers 2)))");
}

TEST_CASE("doc lines belong to the next declaration") {
  const Parsed parsed("## One.\n##\n##   Two.  \nlet a = 1\n# plain\nlet b = 2\n\n##Three.\n# plain\nlet c = 3");
  CHECK(doc_of(parsed, 0) == "One.\n\n  Two.");
  CHECK(doc_of(parsed, 1) == "");
  CHECK(doc_of(parsed, 2) == "Three.");
  CHECK(parsed.module.doc == "");
}

TEST_CASE("doc lines belong to the next field") {
  const Parsed parsed("## File.\nfile f {\n  ## A.\n  a = 1\n  b = 2\n  ## C.\n  let c = 3\n}");
  const auto& file = std::get<syntax::Entity>(parsed.module.declarations.at(0).form);
  CHECK(file.doc == "File.");
  CHECK(file.body.fields.at(0).definition.doc == "A.");
  CHECK(file.body.fields.at(1).definition.doc == "");
  CHECK(file.body.fields.at(2).definition.doc == "C.");
}

TEST_CASE("a remark after code does not document the next line") {
  CHECK(doc_of(Parsed("let a = 1 ## About a.\nlet b = 2"), 1) == "");
}

TEST_CASE("leading doc lines that stand apart belong to the module") {
  const std::string blank = GENERATE("\n", "  \n");
  const Parsed parsed("## Module.\n" + blank + "## Value.\nlet a = 1");
  CHECK(parsed.module.doc == "Module.");
  CHECK(doc_of(parsed, 0) == "Value.");
  CHECK(Parsed("## Value.\n# plain\nlet a = 1").module.doc == "");
}

}  // namespace
}  // namespace sysd::test
