#include "tools/cli/import_result.h"

#include "tools/report/json.h"

namespace sysd {

Exit conclude_import(Context& context, const std::string& design, const Sources& sources,
                     const Diagnostics& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics.sorted()) {
    *context.console().err << render(diagnostic, sources, context.err_palette());
  }
  const bool has_file = context.arguments().output.value_or("-") != "-";
  if (!diagnostics.has_errors() && (has_file || !context.wants_json())) {
    context.deliver(design);
  }
  if (context.wants_json()) {
    *context.console().out << json_of({.status = diagnostics.has_errors() ? "error" : "unknown",
                                       .diagnostics = messages_of(diagnostics, sources),
                                       .imported = diagnostics.has_errors() ? "" : design});
  }
  return diagnostics.has_errors() ? Exit::kDesignError : Exit::kDone;
}

}  // namespace sysd
