# Writes the text of `input` to `output` as a C++ string literal, and configures again when it changes.
function(embed_text input output)
  file(READ ${input} text)
  file(CONFIGURE OUTPUT ${output} CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${input})
endfunction()
