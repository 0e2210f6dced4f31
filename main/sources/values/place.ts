import { countryCode } from '../../../shared/countries.ts';
import { findState } from '../../../shared/states.ts';
import type { Place } from '../../../shared/transaction.ts';

/** ZIP+4 loses its extension, and a ZIP that was stored as a number gets its zeros back. */
function zipCode(text: string): string {
  const match = /^(\d{3,5})(?:[- ]\d{4}|[.,]0+)?$|^(\d{3,5})\d{4}$/.exec(
    text.replace(/^(\d\d?)[,. ](\d{3})$/, '$1$2'),
  );
  return match ? (match[1] ?? match[2]).padStart(5, '0') : text;
}

/** Puts the parts in their standard form. Undefined when there are none. */
export function placeOf(city: string, state: string, country: string, postcode: string): Place | undefined {
  if (!city && !state && !country && !postcode) return undefined;
  const place: Place = {};
  const nation = country && (countryCode(country) ?? country);
  // Puerto Rico and the other territories have country codes of their own, and count as states.
  const territory = /^(?:PR|GU|VI|AS|MP|FM|MH|PW)$/.test(nation) ? nation : '';
  const isUs = nation === '' || nation === 'US' || territory !== '';
  if (city) place.city = city;
  if (state || territory) place.state = territory || (isUs && findState(state)?.code) || state;
  if (nation) place.country = isUs ? 'US' : nation;
  if (postcode) place.postcode = isUs ? zipCode(postcode) : postcode;
  return place;
}

/** A comma in a coordinate can only be its decimal mark. */
export function parseDegrees(text: string, limit: number): number | undefined {
  const number = text
    .replace(',', '.')
    .replace('−', '-')
    .replace(/^\((.*)\)$|^(.*)-$/, '-$1$2');
  const isNumber = number.length <= 40 && /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i.test(number);
  const degrees = isNumber ? Number(number) : NaN;
  return Math.abs(degrees) <= limit ? degrees : undefined;
}
