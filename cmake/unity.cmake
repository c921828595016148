# With CMAKE_UNITY_BUILD, compiles each folder of `target` as one unit: reading headers is half the cost of a file, and
# of linting it. Names in anonymous namespaces must therefore differ within a folder. Files with options of their own
# stay apart, and so do Highway's kernels, which include themselves.
function(unite_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(file IN LISTS ARGN)
    get_source_file_property(options ${file} COMPILE_OPTIONS)
    file(STRINGS ${file} kernel REGEX "foreach_target")
    if(kernel AND SHOPLAB_FUZZ)
      set_source_files_properties(${file} PROPERTIES COMPILE_DEFINITIONS HWY_COMPILE_ONLY_STATIC)
    elseif(NOT options AND NOT kernel)
      cmake_path(ABSOLUTE_PATH file OUTPUT_VARIABLE path)
      cmake_path(GET path PARENT_PATH folder)
      cmake_path(GET folder FILENAME group)
      set_source_files_properties(${file} PROPERTIES UNITY_GROUP ${group})
      # Under the sanitizers, optimising triples the time to compile, which only the inner loops earn back.
      if(CMAKE_BUILD_TYPE STREQUAL Sanitize AND NOT SHOPLAB_FUZZ
         AND NOT path MATCHES "/core/(base|model|problems|search|stats|uncertainty)/")
        set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${group}_cxx.cxx
                                    PROPERTIES COMPILE_OPTIONS -O0)
      endif()
    endif()
  endforeach()
endfunction()
