// Stands in for the frameworks' loaders in webpack and Rspack.
"use strict";
module.exports = () => "export default {}";
