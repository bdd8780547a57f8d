sysd_layer(sysd_runtime)
target_link_libraries(sysd_runtime PRIVATE fmt::fmt Threads::Threads)
# The search spends its time in short loops over candidates, which -O2 alone leaves scalar.
target_compile_options(sysd_runtime PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<BOOL:${SYSD_SANITIZE}>>>:-O3>)
