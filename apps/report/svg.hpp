#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lotflow::apps {

// Safe as the content of an HTML or SVG element, or of a quoted attribute.
std::string markup_text(std::string_view text);

struct Position {
  double x = 0;
  double y = 0;
};

struct Pen {
  std::string_view colour = "#1c2430";
  double width = 1;
  std::string_view dashes = "none";
};

enum class Anchor { start, middle, end };

// A drawing, in pixels from its top left corner. A tip shows when the pointer rests on the shape.
class Svg {
 public:
  static constexpr double letter_width = 7.3;  // the font has a fixed pitch, so that layouts can be reckoned

  Svg(double width, double height, std::string_view description);

  static double width_of(std::string_view text);

  void line(const std::vector<Position>& points, const Pen& pen, std::string_view tip = {});
  void box(Position corner, Position opposite, std::string_view fill, std::string_view tip = {});
  void dot(Position centre, double radius, std::string_view fill);

  // Centred on `at` vertically. Text wider than `room` is cut in the middle, and whole in its tip.
  void text(Position at, std::string_view text, Anchor anchor, double room = 1e9,
            std::string_view colour = "#1c2430");

  std::string finish() const { return markup_ + "</svg>\n"; }

 private:
  std::string markup_;
};

}  // namespace lotflow::apps
