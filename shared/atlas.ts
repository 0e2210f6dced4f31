import { geoAlbersUsa } from 'd3-geo';

/** The atlas of states comes already projected, by this projection. */
export const projection = geoAlbersUsa().scale(1300).translate([487.5, 305]);
