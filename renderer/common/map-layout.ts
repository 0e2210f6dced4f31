import type { Coordinates } from '../../shared/transaction.ts';
import { NATION, project, shapeOf, type Spot } from './map-shapes.ts';

export type Tone = 'accent' | 'danger' | 'warning' | 'muted';

export interface MapPoint {
  key: string | number;
  coordinates?: Coordinates;
  /** Without coordinates, the point goes to the middle of this state. */
  state?: string;
  /** The place's name. A point that is off the map is listed under it under this name. */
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
  isZoomed: boolean;
  mapHeight: number;
  spots: Map<MapPoint['key'], Spot>;
  /** The names of places off the map, each with its spot in the strip under it. */
  elsewhere: { name: string; spot: Spot }[];
}

const STRIP_HEIGHT = 26;
const STRIP_START = 86;
const LETTER_WIDTH = 6;
const PADDING = 24;
/** Closer than this, too few borders are in sight to tell where one is. */
const SMALLEST_VIEW = 120;

export function toPixels({ scale, shift }: View, [x, y]: Spot): Spot {
  return [x * scale + shift[0], y * scale + shift[1]];
}

function viewOf([[left, top], [right, bottom]]: [Spot, Spot], width: number, height: number): View {
  const scale = Math.max(0.01, Math.min(width / (right - left), height / (bottom - top)));
  return { scale, shift: [(width - (left + right) * scale) / 2, (height - (top + bottom) * scale) / 2] };
}

function boxAround(spots: Spot[]): [Spot, Spot] {
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
    const values = spots.map((spot) => spot[axis]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const spare = Math.max(PADDING + (most - least) * 0.12, (SMALLEST_VIEW - most + least) / 2);
    return [least - spare, most + spare];
  });
  return [
    [left, top],
    [right, bottom],
  ];
}

/** As many places as fit, the last drawn first; the rest share one spot. */
function placeInStrip(layout: MapLayout, points: MapPoint[], width: number, y: number): void {
  const names = [...new Set(points.map(({ name }) => name).reverse())];
  let x = STRIP_START;
  for (const [index, name] of names.entries()) {
    const next = x + name.length * LETTER_WIDTH + 30;
    const fits = index === 0 || next < width - (index < names.length - 1 ? 40 : 0);
    layout.elsewhere.push({ name: fits ? name : `+${names.length - index}`, spot: [x, y] });
    if (!fits) break;
    x = next;
  }
  for (const { key, name } of points) {
    const { spot } = layout.elsewhere[names.indexOf(name)] ?? layout.elsewhere.at(-1);
    layout.spots.set(key, spot);
  }
}

export function layOut(points: MapPoint[], width: number, height: number, fit: boolean): MapLayout {
  const onMap = new Map<MapPoint['key'], Spot>();
  const offMap: MapPoint[] = [];
  for (const point of points) {
    const spot = point.coordinates ? project(point.coordinates) : shapeOf(point.state)?.centre;
    if (spot) onMap.set(point.key, spot);
    else offMap.push(point);
  }
  const mapHeight = offMap.length > 0 ? height - STRIP_HEIGHT : height;
  const whole = viewOf(NATION, width, mapHeight);
  const close = fit && onMap.size > 0 ? viewOf(boxAround([...onMap.values()]), width, mapHeight) : whole;
  const isZoomed = close.scale > whole.scale * 1.2;
  const view = isZoomed ? close : whole;
  const spots = new Map([...onMap].map(([key, spot]) => [key, toPixels(view, spot)]));
  const layout = { ...view, isZoomed, mapHeight, spots, elsewhere: [] };
  placeInStrip(layout, offMap, width, height - STRIP_HEIGHT / 2);
  return layout;
}
