// MathJax's settings. Its SVG output needs no web font, so the pages work straight from the disk.
window.MathJax = {
  jax: ["input/TeX", "output/SVG"],
  extensions: ["AssistiveMML.js"],
  TeX: { extensions: ["AMSmath.js", "AMSsymbols.js"] },
  SVG: { font: "STIX-Web", blacker: 0, matchFontHeight: false, scale: 92, EqnChunk: 400, EqnChunkDelay: 0 },
  messageStyle: "none",
  showMathMenu: false,
};
