import { z } from 'zod';

// zod tries `new Function` when its first schema is made, which the content security policy reports.
z.config({ jitless: true });
