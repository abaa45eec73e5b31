/**
 * The build replaces this module with a bundle of the file commands, since Node spends longer finding their
 * hundred modules than a small file takes to decode. Without that step they work the same, and start later.
 */
import "./execute.js";
