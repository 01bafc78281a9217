// The one place that finds secrets and withholds them. This is the part that needs no schema.
export { withholdData } from './data.js';
export { WITHHELD, hasMarker, isMarker } from './marker.js';
export { withhold } from './text.js';
