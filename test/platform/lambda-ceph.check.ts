import { cephServer } from '../support/s3-server.js';
import { lambdaSuite } from './lambda-suite.js';

lambdaSuite(cephServer());
