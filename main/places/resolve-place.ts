import { countryCode } from '../../shared/countries.ts';
import { findState } from '../../shared/states.ts';
import type { Postcode, Site, Store } from '../../shared/transaction.ts';
import type { LocatedPlace } from '../ledger/place-table.ts';
import { findPostcode } from './gazetteer.ts';

/** A site as the workspace keeps it. */
export interface StoredSite extends Site {
  /** The state that the row's coordinates fall in, which counts only when nothing else gives one. */
  around?: string;
}

export interface PlaceBook {
  store(id: string): Store | undefined;
  postcode(postcode: string): Postcode | undefined;
}

function normalised(place: LocatedPlace): LocatedPlace {
  const country = place.country && (countryCode(place.country) ?? place.country);
  // The territories have country codes of their own, equal to their USPS codes.
  if (country && /^(AS|FM|GU|MH|MP|PR|PW|VI)$/.test(country))
    return { ...place, state: country, country: 'US' };
  const state = !country || country === 'US' ? findState(place.state) : undefined;
  return state ? { ...place, state: state.code, country: 'US' } : { ...place, country };
}

/** Fills the gaps of a place from a weaker source, unless the two speak of different states or countries. */
function filled(place: LocatedPlace, weaker: LocatedPlace | undefined): LocatedPlace {
  if (!weaker) return place;
  const other = normalised(weaker);
  const differs = (part: 'state' | 'country'): boolean =>
    Boolean(place[part] && other[part] && place[part].toLowerCase() !== other[part].toLowerCase());
  if (differs('state') || differs('country')) return place;
  return {
    city: place.city || other.city,
    state: place.state || other.state,
    country: place.country || other.country,
    postcode: place.postcode || other.postcode,
    coordinates: place.coordinates ?? other.coordinates,
  };
}

/** From the row, else its store, else its postcode (a supplied file first), else its coordinates. */
export function resolvePlace(site: StoredSite & LocatedPlace, book: PlaceBook): LocatedPlace {
  let place = filled({}, site);
  if (site.store) place = filled(place, book.store(site.store));
  const { postcode } = place;
  if (postcode) place = filled(place, book.postcode(postcode));
  if (postcode && !(place.city && place.state && place.coordinates))
    place = filled(place, findPostcode(postcode));
  return site.around ? filled(place, { state: site.around }) : place;
}
