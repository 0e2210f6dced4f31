import { skipToken, useQuery } from '@tanstack/react-query';
import type { CallInput, CallName, CallResult } from '../../shared/api/contract.ts';
import type { Progress } from '../../shared/api/wire.ts';
import { describeError, type ErrorInfo } from '../../shared/errors.ts';
import { queries } from '../common/api.ts';
import { engine } from '../host/engine.ts';

interface JobState<Name extends CallName> {
  controller?: AbortController;
  progress?: Progress;
  error?: ErrorInfo;
  result?: CallResult<Name>;
  wasCancelled?: boolean;
}

export interface LastingJob<Name extends CallName> extends JobState<Name> {
  isRunning: boolean;
  run(input: CallInput<Name>): void;
  cancel(): void;
}

/** A connection's job. It can take an hour, so its progress, cancel and result are there again on coming back. */
export function useLastingJob<Name extends CallName>(name: Name, connection: number): LastingJob<Name> {
  const queryKey = ['job', name, connection];
  const { data: state = {} } = useQuery<JobState<Name>>({
    queryKey,
    queryFn: skipToken,
    gcTime: Infinity,
    meta: { frozen: true },
  });

  function run(input: CallInput<Name>): void {
    const controller = new AbortController();
    // Closing the workspace empties the cache, and the next one must not hear how this ended.
    const show = (next: JobState<Name>): void => {
      if (queries.getQueryData<JobState<Name>>(queryKey)?.controller === controller)
        queries.setQueryData(queryKey, next);
    };
    queries.setQueryData(queryKey, { controller });
    engine
      .call(name, input, {
        signal: controller.signal,
        onProgress: (progress) => show({ controller, progress }),
      })
      .then(
        (result) => show({ result }),
        (thrown) => {
          const error = describeError(thrown);
          show(error.code === 'cancelled' ? { wasCancelled: true } : { error });
        },
      );
  }

  return {
    ...state,
    isRunning: state.controller !== undefined,
    run,
    cancel: () => state.controller?.abort(),
  };
}
