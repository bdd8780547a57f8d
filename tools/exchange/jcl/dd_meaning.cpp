#include "tools/exchange/jcl/dd_meaning.h"

#include <algorithm>

#include "tools/exchange/jcl/allocation.h"

namespace sysd::jcl {
namespace {

constexpr std::string_view kLibraries =
    "STEPLIB JOBLIB SYSLIB SORTLIB SYSPROC SYSEXEC ISPLLIB ISPPLIB ISPMLIB ISPSLIB ISPTLIB DFSRESLB IMS IMSACB PROCLIB";
constexpr std::string_view kControls = "SYSTSIN SYMNAMES DFSVSAMP DFSCTL CEEOPTS";
constexpr std::string_view kDumps = "SYSUDUMP SYSABEND SYSMDUMP CEEDUMP";

}  // namespace

std::string_view what_instead(const Operands& operands) {
  if (operands.has_positional("DUMMY") || operands["DSN"] == "NULLFILE" || operands.all().empty()) {
    return "dummy";
  }
  if (operands.has_positional("*") || operands.has_positional("DATA")) {
    return "in-stream";
  }
  const auto has = [&](std::string_view keyword) {
    return std::ranges::count(operands.all(), keyword, &Operand::keyword) > 0;
  };
  if (has("SYSOUT") || has("TERM") || has("SUBSYS")) {
    return "spool";
  }
  if (has("DDNAME")) {
    return "defined by another DD";
  }
  // A tape without labels has no name either.
  if (has("VOL") && !has("DSN") && !has("LABEL") && !has("LRECL") && is_among(status_of(operands), "OLD SHR")) {
    return "a whole volume";
  }
  return has("PATH") ? "a UNIX file" : "";
}

bool is_incidental(std::string_view dd, const Operands& operands) {
  const bool names_member = operands["DSN"].ends_with(')');
  return is_among(dd, kLibraries) || is_among(dd, kControls) || is_among(dd, kDumps) || (dd == "SYSIN" && names_member);
}

bool is_named_as_output(std::string_view dd) {
  return dd.find("OUT") != std::string_view::npos || is_among(dd, "SYSUT2 SYSLMOD SYSPRINT SYSPUNCH");
}

std::string status_of(const Operands& operands) {
  const std::string status = part_of(operands["DISP"], 0);
  return status.empty() ? "NEW" : status;
}

const Operand* first_unknown(const Operands& operands) {
  const auto is_known = [&](const Operand& operand) {
    if (operand.keyword.empty()) {
      return is_among(operand.value, "* DATA DUMMY DYNAM");
    }
    if (operand.keyword == "SPACE") {
      return operand.value.empty() || Space::of(operands).has_value();
    }
    return operand.keyword == "DISP" ? is_among(status_of(operands), "NEW OLD SHR MOD")
                                     : is_dd_keyword(operand.keyword);
  };
  const auto unknown = std::ranges::find_if_not(operands.all(), is_known);
  return unknown != operands.all().end() ? &*unknown : nullptr;
}

}  // namespace sysd::jcl
