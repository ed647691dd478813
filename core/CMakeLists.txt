lotflow_library(core
  check.cpp diagnosis.cpp text.cpp validate.cpp
  formats/files.cpp formats/instance_json.cpp formats/json_field.cpp formats/plan_json.cpp)
target_link_libraries(lotflow_core PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
