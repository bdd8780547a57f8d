sysd_layer(sysd_backend)
target_link_libraries(sysd_backend PUBLIC sysd_semantics sysd_runtime)

file(GLOB jit_sources CONFIGURE_DEPENDS jit/*.cpp)
list(TRANSFORM LLVM_INCLUDE_DIRS PREPEND -isystem OUTPUT_VARIABLE llvm_includes)
set_source_files_properties(${jit_sources} PROPERTIES COMPILE_OPTIONS "${llvm_includes}")

# Linked statically, a command that compiles one function starts three times sooner.
llvm_map_components_to_libnames(llvm_libraries orcjit nativecodegen passes)
target_link_libraries(sysd_backend PRIVATE ${llvm_libraries})
