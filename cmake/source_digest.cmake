# Names a build by the library's sources, so that uncommitted edits count and a change to the docs does not.
file(GLOB_RECURSE files ${SOURCE}/*.cpp ${SOURCE}/*.hpp)
set(digests "")
foreach(file IN LISTS files)
  file(SHA256 ${file} digest)
  string(APPEND digests ${digest})
endforeach()
string(SHA256 digest "${digests}")
string(SUBSTRING ${digest} 0 12 digest)
file(WRITE ${OUTPUT} "namespace shoplab {
const char* library_name() { return \"${VERSION}+${digest}\"; }
}
")
