import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["page/uplot"] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, uPlot: "readonly" } }, rules: { eqeqeq: "error", curly: "error", "prefer-const": "error" } },
];
