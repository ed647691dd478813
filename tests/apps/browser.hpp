#pragma once

#include <unistd.h>

#include "tests/apps/process.hpp"

namespace lotflow::test {

// Lays out the folder's page.html in Chromium, off the network, and returns a document with the words of
// `list`. That is JavaScript, and may use `page`, `all(selector)`, `outside`, `active` and `sideways`.
inline std::string inspect_page(const ScratchFolder& folder, const std::string& list) {
  const std::string harness =
      folder.add("harness.html", R"(<iframe src="page.html" width="1280" height="900"></iframe><script>
    onload = () => {
      const page = frames[0].document, all = selector => [...page.querySelectorAll(selector)];
      const sticksOut = shape => {
        const inner = shape.getBoundingClientRect(), outer = shape.closest('svg').getBoundingClientRect();
        return inner.left < outer.left - 1 || inner.right > outer.right + 1 || inner.top < outer.top - 1 || inner.bottom > outer.bottom + 1;
      };
      const outside = all('svg text, svg rect, svg polyline[points*=","]').filter(sticksOut).length;
      const active = all('script, [src], [href]').length;
      const sideways = page.documentElement.scrollWidth > page.documentElement.clientWidth;
      document.body.textContent = [)" +
                                     list + "].join(' ');};</script>");
  Words browser{"chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--allow-file-access-from-files",
                "--user-data-dir=" + folder / "profile",
                "--dump-dom",
                "file://" + harness};
  if (geteuid() == 0) browser.emplace_back("--no-sandbox");  // it will not start as root otherwise
  return Process(browser).wait().out;
}

}  // namespace lotflow::test
