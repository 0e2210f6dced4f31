import type { Coordinates } from '../../shared/transaction.ts';
import { NATION, project, shapeOf, type Spot } from './map-shapes.ts';

export type Tone = 'accent' | 'danger' | 'warning' | 'muted';

export interface MapPoint {
  key: string | number;
  coordinates?: Coordinates;
  /** Without coordinates, the point goes to the middle of this state. */
  state?: string;
  /** The place's name. A point that is off the map is listed beside it under this name. */
  name: string;
  /** Under the name, on hover. */
  detail?: string;
  tone?: Tone;
  /** In pixels. */
  radius?: number;
  /** A ring around it, as for a home or the chosen row. */
  ringed?: boolean;
  /** Writes the name on the map. */
  named?: boolean;
}

/** From the atlas's plane to pixels. */
export interface View {
  scale: number;
  shift: Spot;
}

export interface MapLayout extends View {
  spots: Map<MapPoint['key'], Spot>;
  /** The names of places off the map, each with its spot in the margin. */
  elsewhere: { name: string; spot: Spot }[];
}

export const MARGIN_WIDTH = 132;
const MARGIN_STEP = 20;
const PADDING = 36;
/** Closer than this, too few borders are in sight to tell where one is. */
const SMALLEST_VIEW = 170;

export function toPixels({ scale, shift }: View, [x, y]: Spot): Spot {
  return [x * scale + shift[0], y * scale + shift[1]];
}

function viewOf([[left, top], [right, bottom]]: [Spot, Spot], width: number, height: number): View {
  const scale = Math.max(0.01, Math.min(width / (right - left), height / (bottom - top)));
  return { scale, shift: [(width - (left + right) * scale) / 2, (height - (top + bottom) * scale) / 2] };
}

function viewAround(spots: Spot[], width: number, height: number): View {
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
    const values = spots.map((spot) => spot[axis]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const spare = Math.max(PADDING + (most - least) * 0.08, (SMALLEST_VIEW - most + least) / 2);
    return [least - spare, most + spare];
  });
  const close = viewOf(
    [
      [left, top],
      [right, bottom],
    ],
    width,
    height,
  );
  const whole = viewOf(NATION, width, height);
  return close.scale > whole.scale * 1.2 ? close : whole;
}

function placeInMargin(layout: MapLayout, points: MapPoint[], width: number, height: number): void {
  const names = [...new Set(points.map(({ name }) => name))];
  const room = Math.max(1, Math.floor(height / MARGIN_STEP) - 2);
  const listed =
    names.length > room ? [...names.slice(0, room - 1), `${names.length - room + 1} more places`] : names;
  const top = (height - (listed.length - 2) * MARGIN_STEP) / 2;
  layout.elsewhere = listed.map((name, index) => ({
    name,
    spot: [width - MARGIN_WIDTH + 12, top + index * MARGIN_STEP],
  }));
  for (const { key, name } of points)
    layout.spots.set(key, layout.elsewhere[Math.min(names.indexOf(name), listed.length - 1)].spot);
}

export function layOut(points: MapPoint[], width: number, height: number, fit: boolean): MapLayout {
  const onMap = new Map<MapPoint['key'], Spot>();
  const offMap: MapPoint[] = [];
  for (const point of points) {
    const spot = point.coordinates ? project(point.coordinates) : shapeOf(point.state)?.centre;
    if (spot) onMap.set(point.key, spot);
    else offMap.push(point);
  }
  const mapWidth = offMap.length > 0 ? width - MARGIN_WIDTH : width;
  const view =
    fit && onMap.size > 0
      ? viewAround([...onMap.values()], mapWidth, height)
      : viewOf(NATION, mapWidth, height);
  const spots = new Map([...onMap].map(([key, spot]) => [key, toPixels(view, spot)]));
  const layout = { ...view, spots, elsewhere: [] };
  placeInMargin(layout, offMap, width, height);
  return layout;
}
