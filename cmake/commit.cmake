# Runs at every build, and touches its output only when the commit has changed.
set(commit "$Format:%h$") # git archive fills this in.
if(commit MATCHES "Format")
  set(commit "")
  if(EXISTS ${SOURCE}/.git)
    execute_process(COMMAND git -c safe.directory=* describe --always --dirty --abbrev=12 --exclude=*
                    WORKING_DIRECTORY ${SOURCE} OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  endif()
endif()
if(NOT commit)
  set(commit unknown)
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT "namespace shoplab::cli {\nconst char* commit_name() { return \"${commit}\"; }\n}\n")
