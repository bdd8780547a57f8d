cmake_minimum_required(VERSION 3.25)
project(tape_update LANGUAGES CXX)

find_package(sysd REQUIRED)

add_executable(tape_update tape_update.cpp)
target_link_libraries(tape_update PRIVATE sysd::runtime)
