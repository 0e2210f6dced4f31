/** Every row is counted once: loaded, already present or rejected. */
export interface RowCounts {
  loaded: number;
  present: number;
  rejected: number;
}

export interface SourceSummary extends RowCounts {
  name: string;
  layout: string;
  /** Of those present, the ones that brought another label. */
  relabelled: number;
  causes: Record<string, number>;
  warnings: string[];
}

export interface ImportSummary extends RowCounts {
  id: number;
  at: number;
  who: string;
  /** A partial import was interrupted and kept what it had, as a sync does. */
  state: 'running' | 'done' | 'partial' | 'undone';
  sources: SourceSummary[];
}
