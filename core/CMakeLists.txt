lotflow_library(core
  check.cpp diagnosis.cpp text.cpp validate.cpp
  formats/files.cpp formats/instance_json.cpp formats/json_field.cpp formats/plan_json.cpp
  formats/instance_files.cpp formats/native_discrete.cpp formats/native_general.cpp formats/number_rows.cpp
  formats/commitments_json.cpp formats/csv.cpp formats/reference_csv.cpp
  discrete/time_windows.cpp discrete/unit_problem.cpp
  generators/discrete.cpp generators/meyr.cpp generators/plant.cpp generators/uniform.cpp)
target_link_libraries(lotflow_core PUBLIC Boost::headers PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
