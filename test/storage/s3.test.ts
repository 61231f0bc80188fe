import { afterAll } from 'vitest';
import { startS3Server } from '../support/s3-server.js';
import { s3Suite } from './s3-suite.js';

const server = await startS3Server();
afterAll(() => server.stop());

s3Suite(server, ['conditions', 'exact listing']);
