set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)

add_custom_command(
  OUTPUT ${generated}/SysdLexer.cpp ${generated}/SysdLexer.h ${generated}/SysdParser.cpp ${generated}/SysdParser.h
  COMMAND ${ANTLR4_TOOL} -Dlanguage=Cpp -Werror -no-listener -package sysd::grammar -o ${generated}
          SysdLexer.g4 SysdParser.g4
  DEPENDS SysdLexer.g4 SysdParser.g4
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Generating the lexer and parser")

add_library(sysd_grammar STATIC ${generated}/SysdLexer.cpp ${generated}/SysdParser.cpp)
target_include_directories(sysd_grammar SYSTEM PUBLIC ${generated} ${ANTLR4_INCLUDE})
target_link_libraries(sysd_grammar PUBLIC ${ANTLR4_LIBRARY})
# ANTLR 4.7 writes u8"" literals where it means plain strings.
target_compile_options(sysd_grammar PRIVATE -fno-char8_t -w)
