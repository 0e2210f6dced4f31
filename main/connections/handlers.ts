import type { connectionsCalls } from '../../shared/api/connections.ts';
import type { Handlers } from '../api/handler.ts';
import { listConnections, removeConnection, saveConnection, withSavedSecret } from './saved.ts';
import { testConnection } from './test.ts';

export const connectionsHandlers: Handlers<typeof connectionsCalls> = {
  'connections.list': (_, { workspace }) => listConnections(workspace),
  'connections.save': ({ id, connection }, { workspace }) => {
    const saved = saveConnection(workspace, connection, id);
    workspace.announce({ kind: 'other' });
    return saved;
  },
  'connections.remove': ({ id }, { workspace }) => {
    removeConnection(workspace, id);
    workspace.announce({ kind: 'other' });
  },
  'connections.test': ({ id, connection }, { workspace, signal }) =>
    testConnection(withSavedSecret(workspace, connection, id), signal),
};
