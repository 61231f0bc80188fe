import { fileURLToPath } from 'node:url';
import { CfnOutput, Duration, RemovalPolicy, Stack, type StackProps } from 'aws-cdk-lib';
import type { Distribution } from 'aws-cdk-lib/aws-cloudfront';
import * as events from 'aws-cdk-lib/aws-events';
import { LambdaFunction } from 'aws-cdk-lib/aws-events-targets';
import * as iam from 'aws-cdk-lib/aws-iam';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import * as logs from 'aws-cdk-lib/aws-logs';
import * as s3 from 'aws-cdk-lib/aws-s3';
import { Secret } from 'aws-cdk-lib/aws-secretsmanager';
import { StringParameter } from 'aws-cdk-lib/aws-ssm';
import type { Construct } from 'constructs';
import { createDistribution, type Domain, HOST_HEADER } from './distribution.js';

export interface DitaEdgeProps extends StackProps {
  /** The app's settings, such as `DEFAULT_LANG`. They are stored in the clear. */
  settings?: Record<string, string>;
  domain?: Domain;
  /** Where changes are posted, and the whole ARN of the secret in Secrets Manager that signs them. */
  webhook?: { url: string; secretArn: string };
  /** The whole ARN of the secret that verifies readers' HS256 tokens. */
  jwtSecretArn?: string;
  /** Lets readers sign in at the issuer in `settings.JWT_ISSUER`. A public client has no secret. */
  signIn?: { clientId: string; clientSecretArn?: string };
  /** How often uploads by other tools are picked up, and failed purges and webhooks retried. The default is five minutes. */
  refreshEvery?: Duration;
  /** Caps the function's instances, and so its cost. By default only the account's quota does. */
  maxConcurrency?: number;
}

const BUNDLE = fileURLToPath(new URL('../../build/lambda-modules', import.meta.url));
const TIMEOUT = Duration.seconds(60);
/** The settings that need more of the stack than a variable, each with the option that sets it. */
const OPTION_FOR = {
  WEBHOOK_SECRET: 'webhook',
  JWT_SECRET: 'jwtSecretArn',
  OIDC_CLIENT_ID: 'signIn',
  OIDC_CLIENT_SECRET: 'signIn',
  SESSION_SECRET: 'signIn',
};

export class DitaEdgeStack extends Stack {
  constructor(scope: Construct, id: string, props: DitaEdgeProps) {
    super(scope, id, props);
    if (props.settings?.ADMIN_TOKEN !== undefined) {
      throw new Error(
        'ADMIN_TOKEN would show in the template. The stack makes one in Secrets Manager: change it there.',
      );
    }
    for (const [setting, option] of Object.entries(OPTION_FOR)) {
      if (props.settings?.[setting] === undefined) continue;
      throw new Error(
        `Use the option ${option} in place of ${setting}. It keeps secrets in Secrets Manager, and out of the template.`,
      );
    }
    const bucket = createBucket(this);
    const token = new Secret(this, 'AdminToken', {
      description: 'The admin token of dita-edge',
      generateSecretString: { passwordLength: 48, excludePunctuation: true },
    });
    const handler = createFunction(this, bucket, token, props);
    admitReaders(this, handler, props);

    new events.Rule(this, 'Refresh', {
      schedule: events.Schedule.rate(props.refreshEvery ?? Duration.minutes(5)),
      targets: [new LambdaFunction(handler)],
    });

    // Origin access control would overwrite `Authorization`, so the URL is open and the app checks every request.
    const url = handler.addFunctionUrl({ authType: lambda.FunctionUrlAuthType.NONE });
    const distribution = createDistribution(this, url, TIMEOUT, { domain: props.domain, hasSignIn: !!props.signIn });
    allowInvalidation(this, handler, distribution);

    new CfnOutput(this, 'Url', { value: `https://${distribution.distributionDomainName}` });
    new CfnOutput(this, 'BucketName', { value: bucket.bucketName });
    new CfnOutput(this, 'AdminTokenSecret', { value: token.secretArn });
  }
}

function admitReaders(stack: Stack, handler: lambda.Function, { settings, jwtSecretArn, signIn }: DitaEdgeProps): void {
  const addSecret = (variable: string, arn: string | undefined): void => {
    if (arn === undefined) return;
    handler.addEnvironment(variable, arn);
    handler.addToRolePolicy(new iam.PolicyStatement({ resources: [arn], actions: ['secretsmanager:GetSecretValue'] }));
  };
  addSecret('JWT_SECRET_ID', jwtSecretArn);
  if (!signIn) return;
  if (!settings?.JWT_ISSUER) throw new Error('The option signIn needs the setting JWT_ISSUER.');
  const sessionSecret = new Secret(stack, 'SessionSecret', {
    description: 'Signs the cookies of the readers of dita-edge',
    generateSecretString: { passwordLength: 48, excludePunctuation: true },
  });
  handler.addEnvironment('OIDC_CLIENT_ID', signIn.clientId);
  addSecret('OIDC_CLIENT_SECRET_ID', signIn.clientSecretArn);
  addSecret('SESSION_SECRET_ID', sessionSecret.secretArn);
}

/** The distribution depends on the function, so its id goes in a parameter, and the rights in a policy of their own. */
function allowInvalidation(stack: Stack, handler: lambda.Function, distribution: Distribution): void {
  const parameterName = `/dita-edge/${stack.stackName}/distribution-id`;
  const parameter = new StringParameter(stack, 'DistributionId', {
    parameterName,
    stringValue: distribution.distributionId,
  });
  handler.addEnvironment('CLOUDFRONT_ID_PARAMETER', parameterName);
  const statements = [
    new iam.PolicyStatement({ resources: [parameter.parameterArn], actions: ['ssm:GetParameter'] }),
    new iam.PolicyStatement({ resources: [distribution.distributionArn], actions: ['cloudfront:CreateInvalidation'] }),
  ];
  handler.role?.attachInlinePolicy(new iam.Policy(stack, 'Invalidation', { statements }));
}

function createBucket(stack: Stack): s3.Bucket {
  return new s3.Bucket(stack, 'Sources', {
    blockPublicAccess: s3.BlockPublicAccess.BLOCK_ALL,
    encryption: s3.BucketEncryption.S3_MANAGED,
    enforceSSL: true,
    removalPolicy: RemovalPolicy.RETAIN,
    // The app's own history cannot undo another tool's `sync --delete`.
    versioned: true,
    lifecycleRules: [
      {
        noncurrentVersionExpiration: Duration.days(30),
        expiredObjectDeleteMarker: true,
        abortIncompleteMultipartUploadAfter: Duration.days(7),
      },
      { prefix: '_dita-edge/cache/', expiration: Duration.days(30), noncurrentVersionExpiration: Duration.days(1) },
    ],
    // A browser follows a redirect to a signed URL for a file that is too large for Lambda.
    cors: [
      {
        allowedMethods: [s3.HttpMethods.GET, s3.HttpMethods.HEAD],
        allowedOrigins: ['*'],
        allowedHeaders: ['*'],
        exposedHeaders: ['Content-Range'],
      },
    ],
  });
}

function createFunction(stack: Stack, bucket: s3.Bucket, token: Secret, props: DitaEdgeProps): lambda.Function {
  const logGroup = new logs.LogGroup(stack, 'Logs', {
    retention: logs.RetentionDays.ONE_MONTH,
    removalPolicy: RemovalPolicy.DESTROY,
  });
  const role = new iam.Role(stack, 'Role', { assumedBy: new iam.ServicePrincipal('lambda.amazonaws.com') });
  const allow = (resource: string, ...actions: string[]) =>
    role.addToPolicy(new iam.PolicyStatement({ resources: [resource], actions }));
  // Without this one, S3 answers 403 for a missing object.
  allow(bucket.bucketArn, 's3:ListBucket');
  allow(bucket.arnForObjects('*'), 's3:GetObject', 's3:PutObject', 's3:DeleteObject');
  allow(token.secretArn, 'secretsmanager:GetSecretValue');
  if (props.webhook) allow(props.webhook.secretArn, 'secretsmanager:GetSecretValue');
  allow(logGroup.logGroupArn, 'logs:CreateLogStream', 'logs:PutLogEvents');

  return new lambda.Function(stack, 'Handler', {
    code: lambda.Code.fromAsset(BUNDLE),
    handler: 'index.handler',
    runtime: lambda.Runtime.NODEJS_24_X,
    architecture: lambda.Architecture.ARM_64,
    // Chosen for CPU: at this size a function has one whole core.
    memorySize: 1769,
    timeout: TIMEOUT,
    reservedConcurrentExecutions: props.maxConcurrency,
    // The next scheduled refresh finishes one that fails.
    retryAttempts: 0,
    role,
    logGroup,
    environment: {
      ...props.settings,
      ...(props.webhook && { WEBHOOK_URL: props.webhook.url, WEBHOOK_SECRET_ID: props.webhook.secretArn }),
      BUCKET: bucket.bucketName,
      ADMIN_TOKEN_SECRET: token.secretArn,
      HOST_HEADER,
    },
  });
}
