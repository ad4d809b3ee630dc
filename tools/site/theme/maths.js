// MathJax's settings. STIX is the one font that this copy has, and is also the font of the figures.
window.MathJax = {
  config: ["TeX-AMS-MML_HTMLorMML-full.js"],
  "HTML-CSS": {
    availableFonts: [],
    preferredFont: null,
    webFont: "STIX-Web",
    imageFont: null,
    matchFontHeight: false,
    scale: 104,
    EqnChunk: 400,
    EqnChunkDelay: 0,
  },
  tex2jax: { inlineMath: [], displayMath: [], processEnvironments: false, processRefs: false },
  "fast-preview": { disabled: true },
  messageStyle: "none",
  showMathMenu: false,
};
