#pragma once

#include <string>
#include <vector>

namespace sysd {

/// A drawing, in panels that the page lays side by side as its width allows. One with no panels is not shown.
struct Figure {
  struct Key {
    std::string style;  ///< a class of the page's style sheet
    std::string name;
  };

  std::string caption;
  std::vector<Key> legend;
  std::vector<std::string> panels;  ///< SVG
  std::string folded_summary;
  std::vector<std::string> folded_panels;
};

}  // namespace sysd
