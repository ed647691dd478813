lotflow_library(core
  check.cpp diagnosis.cpp text.cpp validate.cpp
  formats/files.cpp formats/instance_json.cpp formats/json_field.cpp formats/plan_json.cpp
  formats/commitments_json.cpp formats/csv.cpp formats/reference_csv.cpp
  generators/meyr.cpp generators/plant.cpp generators/uniform.cpp)
target_link_libraries(lotflow_core PUBLIC Boost::headers PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
