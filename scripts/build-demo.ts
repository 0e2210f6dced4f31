// Builds assets/demo.fraud from the seeded generator.
import { renameSync } from 'node:fs';
import { demoSources } from '../main/demo/demo-sources.ts';
import { importSources } from '../main/ingest/import-sources.ts';
import { packagePath } from '../main/package-root.ts';
import { createWorkspaceFile, openWorkspace, removeWorkspaceFile } from '../main/workspace/open.ts';

process.env.FRAUD_DESK_USER = 'Demo generator';

const draft = packagePath('assets', 'demo.draft');
removeWorkspaceFile(draft);
await createWorkspaceFile(draft, null);
const workspace = await openWorkspace(draft);
await importSources(workspace, demoSources());
await workspace.close();
renameSync(draft, packagePath('assets', 'demo.fraud'));
