import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { App, Duration } from 'aws-cdk-lib';
import { Annotations, Match, Template } from 'aws-cdk-lib/assertions';
import { type DitaEdgeProps, DitaEdgeStack } from './stack.js';

function synthesize(props: DitaEdgeProps = {}) {
  const app = new App();
  const stack = new DitaEdgeStack(app, 'DitaEdge', props);
  const template = Template.fromStack(stack);
  const only = (type: string) => {
    const [first, ...others] = Object.entries(template.findResources(type));
    assert.ok(first && others.length === 0, `There should be one ${type}`);
    return { id: first[0], properties: first[1].Properties, deletion: first[1].DeletionPolicy };
  };
  return { app, stack, template, only };
}

const { app, stack, template, only } = synthesize();
const arnOf = (type: string) => ({ 'Fn::GetAtt': [only(type).id, 'Arn'] });
const distribution = only('AWS::CloudFront::Distribution').properties.DistributionConfig;
const cachePolicy = only('AWS::CloudFront::CachePolicy').properties.CachePolicyConfig;
const { Variables: environment } = only('AWS::Lambda::Function').properties.Environment;

test('synthesizes with no error and no look-up in an account', () => {
  Annotations.fromStack(stack).hasNoError('*', Match.anyValue());
  assert.equal(app.synth().manifest.missing, undefined);
});

test('gives the function these rights and no others', () => {
  const bucket = arnOf('AWS::S3::Bucket');
  const statements: { Action: string | string[]; Resource: unknown }[] =
    only('AWS::IAM::Policy').properties.PolicyDocument.Statement;
  const objects = { 'Fn::Join': ['', [bucket, '/*']] };
  const rights = statements.flatMap(({ Action, Resource }) => [Action].flat().map((action) => [action, Resource]));
  assert.equal(rights.length, 7);
  assert.deepEqual(Object.fromEntries(rights), {
    's3:ListBucket': bucket,
    's3:GetObject': objects,
    's3:PutObject': objects,
    's3:DeleteObject': objects,
    'secretsmanager:GetSecretValue': { Ref: only('AWS::SecretsManager::Secret').id },
    'logs:CreateLogStream': arnOf('AWS::Logs::LogGroup'),
    'logs:PutLogEvents': arnOf('AWS::Logs::LogGroup'),
  });
  assert.equal(only('AWS::IAM::Role').properties.ManagedPolicyArns, undefined);
});

test('keeps the bucket private, and keeps it when the stack goes', () => {
  const { properties, deletion } = only('AWS::S3::Bucket');
  assert.deepEqual(Object.values(properties.PublicAccessBlockConfiguration), [true, true, true, true]);
  assert.equal(deletion, 'Retain');
});

test('expires cached values, and no other current object', () => {
  const rules: { Prefix?: string; ExpirationInDays?: number }[] =
    only('AWS::S3::Bucket').properties.LifecycleConfiguration.Rules;
  assert.deepEqual(
    rules.filter((rule) => rule.ExpirationInDays).map((rule) => rule.Prefix),
    ['_dita-edge/cache/'],
  );
});

test('keeps the admin token out of the template and the environment', () => {
  assert.deepEqual(Object.keys(environment).sort(), ['ADMIN_TOKEN_SECRET', 'BUCKET', 'HOST_HEADER']);
  assert.deepEqual(environment.ADMIN_TOKEN_SECRET, { Ref: only('AWS::SecretsManager::Secret').id });
  assert.doesNotMatch(JSON.stringify(template.toJSON()), /resolve:secretsmanager/);
  assert.throws(() => synthesize({ settings: { ADMIN_TOKEN: 'x' } }), /Secrets Manager/);
});

test('refreshes on a schedule, with the event that the handler knows', () => {
  const { ScheduleExpression, Targets } = only('AWS::Events::Rule').properties;
  assert.equal(ScheduleExpression, 'rate(5 minutes)');
  assert.deepEqual(Targets, [{ Arn: arnOf('AWS::Lambda::Function'), Id: 'Target0' }]);
});

test('lets tokens, query strings and writes through CloudFront', () => {
  const key = cachePolicy.ParametersInCacheKeyAndForwardedToOrigin;
  assert.ok(key.HeadersConfig.Headers.includes('Authorization'));
  assert.equal(key.QueryStringsConfig.QueryStringBehavior, 'all');
  const behavior = distribution.DefaultCacheBehavior;
  for (const method of ['PUT', 'POST', 'DELETE', 'OPTIONS']) assert.ok(behavior.AllowedMethods.includes(method));
  // The id of AWS's policy AllViewerExceptHostHeader, which carries If-Match, Slug and Range.
  assert.equal(behavior.OriginRequestPolicyId, 'b689b0a8-53d0-40ab-baf2-68738e2966ac');
  assert.equal(distribution.Origins[0].OriginAccessControlId, undefined);
});

test('opens the function to the public through its URL only', () => {
  assert.equal(only('AWS::Lambda::Url').properties.AuthType, 'NONE');
  const open = (Properties: object) =>
    template.hasResourceProperties('AWS::Lambda::Permission', { Principal: '*', ...Properties });
  open({ Action: 'lambda:InvokeFunctionUrl', FunctionUrlAuthType: 'NONE' });
  open({ Action: 'lambda:InvokeFunction', InvokedViaFunctionUrl: true });
  template.resourcePropertiesCountIs('AWS::Lambda::Permission', { Principal: '*' }, 2);
});

test('caches nothing that the app does not allow, errors included', () => {
  assert.deepEqual(distribution.DefaultCacheBehavior.CachePolicyId, { Ref: only('AWS::CloudFront::CachePolicy').id });
  assert.deepEqual([cachePolicy.MinTTL, cachePolicy.DefaultTTL], [0, 0]);
  for (const ErrorCode of [404, 500, 503]) {
    template.hasResourceProperties('AWS::CloudFront::Distribution', {
      DistributionConfig: { CustomErrorResponses: Match.arrayWith([{ ErrorCode, ErrorCachingMinTTL: 0 }]) },
    });
  }
});

test('tells the function the public host, whatever the client says', () => {
  const headers = { host: { value: 'docs.example' }, [environment.HOST_HEADER]: { value: 'other.example' } };
  const code = `${only('AWS::CloudFront::Function').properties.FunctionCode}; handler(event)`;
  const request = runInNewContext(code, { event: { request: { headers } } });
  assert.equal(request.headers[environment.HOST_HEADER].value, 'docs.example');
});

test('takes settings, a domain, a schedule and a cap', () => {
  const certificateArn = 'arn:aws:acm:us-east-1:111111111111:certificate/1';
  const custom = synthesize({
    settings: { DEFAULT_LANG: 'de' },
    domain: { name: 'docs.example', certificateArn },
    refreshEvery: Duration.hours(1),
    maxConcurrency: 20,
  });
  const handler = custom.only('AWS::Lambda::Function').properties;
  assert.equal(handler.Environment.Variables.DEFAULT_LANG, 'de');
  assert.equal(handler.ReservedConcurrentExecutions, 20);
  assert.equal(custom.only('AWS::Events::Rule').properties.ScheduleExpression, 'rate(1 hour)');
  assert.deepEqual(custom.only('AWS::CloudFront::Distribution').properties.DistributionConfig.Aliases, [
    'docs.example',
  ]);
});
