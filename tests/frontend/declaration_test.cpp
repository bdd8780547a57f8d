#include "tests/frontend/parsing.h"
#include "tests/support/catch.h"

namespace sysd::test {
namespace {

TEST_CASE("values, units and imports") {
  CHECK(module_tree("let t: Time = 1 s") == "(let t (: Time) (1 s))");
  CHECK(module_tree("param core = 50 kB") == "(param core (50 kB))");
  CHECK(module_tree("unit word = 3 B") == "(unit word (3 B))");
  CHECK(module_tree("unit B: Size") == "(unit B (: Size))");
  CHECK(module_tree("import devices.ibm") == "(import devices.ibm)");
  CHECK(module_tree(R"(import "site.sysd")") == R"((import "site.sysd"))");
}

TEST_CASE("functions") {
  CHECK(module_tree("fn f() = 1") == "(fn f (parameters) 1)");
  CHECK(module_tree("fn f(a: Size, b: Size = 0 B) -> Time = a -> ms") ==
        "(fn f (parameters (a (: Size)) (b (: Size) (0 B))) (: Time) (-> a ms))");
  CHECK(module_tree("fn f<D, E>(x: D) = x") == "(fn f (generics D E) (parameters (x (: D))) x)");
}

TEST_CASE("types") {
  CHECK(module_tree("let a: Size/Time^2 = x") == "(let a (: (* Size Time^-2)) x)");
  CHECK(module_tree("let a: Size^(1/2) = x") == "(let a (: Size^1/2) x)");
  CHECK(module_tree("let a: [[Size]] = x") == "(let a (: (list (list Size))) x)");
  CHECK(module_tree("let a: { b: Size, c: Bool } = x") == "(let a (: (record b c Size Bool)) x)");
}

TEST_CASE("devices, files and runs") {
  CHECK(module_tree("file new_master: master {}") == "(file new_master (: master))");
  CHECK(module_tree("device d: tape { rate = 40 kB/s, let own = 1 }") ==
        "(device d (: tape) (field rate (40 kB s^-1)) (let own 1))");
  CHECK(module_tree("device d { overhead(block: Size) -> Time = x -> ms }") ==
        "(device d (field overhead (parameters (block (: Size))) (: Time) (-> x ms)))");
  CHECK(module_tree("run r { read a { buffers = 2 }, write b }") == "(run r (read a (field buffers 2)) (write b))");
  CHECK(module_tree("abstract device D { positive whole n: Number }") ==
        "(abstract device D (field positive whole n (: Number)))");
}

TEST_CASE("the system") {
  CHECK(module_tree(R"(system { initiators = 2, require a, require "fits": b < c, minimize (d) })") ==
        R"((system (field initiators 2) (require "" a) (require "fits" (< b c)) (minimize d)))");
}

TEST_CASE("queries") {
  CHECK(module_tree("print update.time -> min") == "(print (-> (. update time) min))");
  CHECK(module_tree("assert a") == "(assert a)");
  CHECK(module_tree("assert a == b within 1 %") == "(assert (== a b) (1 %))");
  CHECK(module_tree("sweep p = xs { a, b with { q = 1 } }") == "(sweep (= p xs) a (with b (= q 1)))");
  CHECK(module_tree("sweep p = xs, q = ys { 1,2 }, print c") == "(sweep (= p xs) (= q ys) 1 2) (print c)");
}

TEST_CASE("a keyword is special only where it leads an entry") {
  const std::string word = GENERATE("let", "param", "fn", "unit", "import", "device", "file", "run", "system", "sweep",
                                    "print", "assert", "read", "write", "update", "require", "minimize", "abstract");
  CHECK(module_tree("let " + word + " = " + word) == "(let " + word + " " + word + ")");
  CHECK(module_tree("run " + word + " {\nread " + word + "\n}") == "(run " + word + " (read " + word + "))");
  CHECK(module_tree("file f {\n" + word + " = a." + word + "\n}") ==
        "(file f (field " + word + " (. a " + word + ")))");
  CHECK(module_tree("file f {\nlet " + word + " = 1\n}") == "(file f (let " + word + " 1))");
  CHECK(module_tree("print [\n" + word + "\n]") == "(print (list " + word + "))");
}

TEST_CASE("a reserved word is never a name, though it may begin one") {
  const std::string word = GENERATE("if", "then", "else", "and", "or", "not", "for", "in", "with", "choose", "step",
                                    "within", "true", "false");
  CHECK_THAT(module_tree("let " + word + " = 1"), ContainsSubstring("'" + word + "' is a reserved word"));
  CHECK_THAT(module_tree("file f { " + word + " = 1 }"), ContainsSubstring("'" + word + "' is a reserved word"));
  CHECK(module_tree("let " + word + "_x = 1") == "(let " + word + "_x 1)");
}

}  // namespace
}  // namespace sysd::test
