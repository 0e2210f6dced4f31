import { useMemo } from 'react';
import { z } from 'zod';
import { day } from '../../shared/api/call.ts';
import { cardGroup, cardOrder, type ReportFilter } from '../../shared/api/overview.ts';
import { findState } from '../../shared/states.ts';
import { go, useRoute } from '../common/route.ts';

const state = z.string().transform((word) => findState(word)?.code);

/** An address can be typed or be old, so a part that makes no sense is dropped and the rest holds. */
function lenient<Schema extends z.ZodType>(schema: Schema): z.ZodCatch<z.ZodOptional<Schema>> {
  return schema.optional().catch(undefined as never);
}

const viewParams = z.object({
  from: lenient(day),
  to: lenient(day),
  state: lenient(state),
  homeState: lenient(state),
  list: lenient(cardGroup),
  day: lenient(day),
  order: lenient(cardOrder),
  page: lenient(z.coerce.number().int().min(0)),
});

export type ViewParams = z.infer<typeof viewParams>;

export interface View {
  params: ViewParams;
  filter: ReportFilter;
  change(changes: ViewParams): void;
}

/** The filter and the open list live in the route, so that Back from a card returns to them. */
export function useView(): View {
  const { params: given } = useRoute();
  return useMemo(() => {
    const params = viewParams.parse(given);
    if (params.from && params.to && params.from > params.to)
      [params.from, params.to] = [params.to, params.from];
    const { from, to, state, homeState } = params;
    return {
      params,
      filter: { from, to, state, homeState },
      change: (changes) => go('overview', { ...params, ...changes }, true),
    };
  }, [given]);
}
