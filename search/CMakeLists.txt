lotflow_library(search
  parallel.cpp run.cpp settings.cpp solve.cpp
  local/lots.cpp local/published.cpp local/walk.cpp
  local/auto/annealer.cpp local/auto/auto.cpp local/auto/layout.cpp local/auto/population.cpp
   local/moves/detours.cpp local/moves/editor.cpp local/moves/line_moves.cpp local/moves/lot_moves.cpp
  local/moves/order_moves.cpp local/moves/path.cpp local/moves/resequencer.cpp local/moves/sketch.cpp local/moves/retime.cpp local/moves/run_moves.cpp
  local/pricing/evaluator.cpp local/pricing/ledger.cpp local/pricing/lot_network.cpp
  local/pricing/price_bound.cpp local/pricing/tables.cpp)
target_link_libraries(lotflow_search PUBLIC lotflow::core lotflow::netflow  PRIVATE fmt::fmt TBB::tbb)
