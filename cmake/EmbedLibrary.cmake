# Writes each .sysd file under FOLDER to OUTPUT as a C++ initialiser. devices/ibm.sysd is named devices.ibm.
file(GLOB_RECURSE paths RELATIVE ${FOLDER} ${FOLDER}/*.sysd)
file(WRITE ${OUTPUT} "")
foreach(path ${paths})
  file(READ ${FOLDER}/${path} text)
  string(REGEX REPLACE "\\.sysd$" "" name ${path})
  string(REPLACE "/" "." name ${name})
  file(APPEND ${OUTPUT} "LibraryModule{\"${name}\", R\"sysd(${text})sysd\"},\n")
endforeach()
