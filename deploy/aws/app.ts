import { App } from 'aws-cdk-lib';
import { DitaEdgeStack } from './stack.js';

// Put your settings and domain here. docs/deploy-aws.md lists them.
new DitaEdgeStack(new App(), 'DitaEdge', {});
