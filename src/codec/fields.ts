export * from "./fields/declare.js";
export * from "./fields/kinds.js";
export * from "./fields/traits.js";
