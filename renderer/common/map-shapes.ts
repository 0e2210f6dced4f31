import { geoPath } from 'd3-geo';
import type { GeographyProps } from 'react-simple-maps';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import atlasText from 'us-atlas/states-albers-10m.json?raw';
import { projection } from '../../shared/atlas.ts';
import { STATES, type State } from '../../shared/states.ts';
import type { Coordinates } from '../../shared/transaction.ts';

export type Spot = [x: number, y: number];

export interface StateShape extends State {
  geography: GeographyProps['geography'];
  centre: Spot;
}

/** All but the far Aleutians. */
export const NATION: [Spot, Spot] = [
  [10, 8],
  [962, 608],
];

function readShapes(): StateShape[] {
  const atlas = JSON.parse(atlasText) as Topology<{ states: GeometryCollection }>;
  const path = geoPath().digits(1);
  const { features } = feature(atlas, atlas.objects.states);
  return STATES.flatMap((state) => {
    const shape = features.find(({ id }) => id === state.fips);
    if (!shape) return [];
    const geography = { ...shape, rsmKey: state.code, svgPath: path(shape) };
    return [{ ...state, geography, centre: path.centroid(shape) }];
  });
}

/** Traced once. `Geographies` would serialise the atlas at every render and paint a frame late. */
export const SHAPES = readShapes();

const TOO_SMALL_TO_NAME = new Set(['DC', 'RI', 'DE', 'CT', 'NJ', 'MD', 'MA', 'NH', 'VT', 'HI']);
/** Their centroids lie in or near water. */
const NAME_SHIFTS: Record<string, Spot> = {
  FL: [14, 2],
  MI: [13, 22],
  LA: [-9, -4],
  CA: [-6, 0],
};

/** Where to write the code of each state that has room for it. */
export const NAME_SPOTS = SHAPES.filter(({ code }) => !TOO_SMALL_TO_NAME.has(code)).map(
  ({ code, centre }) => {
    const [east, south] = NAME_SHIFTS[code] ?? [0, 0];
    return { code, spot: [centre[0] + east, centre[1] + south] as Spot };
  },
);

const SHAPE_BY_CODE = new Map(SHAPES.map((shape) => [shape.code, shape]));

export function shapeOf(code: string | undefined): StateShape | undefined {
  return SHAPE_BY_CODE.get(code ?? '');
}

/** Nothing for the territories and for most of the world, which the projection leaves out. */
export function project({ lat, lon }: Coordinates): Spot | undefined {
  return projection([lon, lat]) ?? undefined;
}
