import { Duration, type Stack } from 'aws-cdk-lib';
import { Certificate } from 'aws-cdk-lib/aws-certificatemanager';
import * as cloudfront from 'aws-cdk-lib/aws-cloudfront';
import { FunctionUrlOrigin } from 'aws-cdk-lib/aws-cloudfront-origins';
import type { IFunctionUrl } from 'aws-cdk-lib/aws-lambda';

export interface Domain {
  name: string;
  /** Of a certificate in us-east-1, the only region from which CloudFront takes one. */
  certificateArn: string;
}

/** Carries the public host name. A setting cannot, as the function must exist before the distribution has a name. */
export const HOST_HEADER = 'x-forwarded-host';

/** It overwrites what a client sent, which could else end up in a cached page. */
const PASS_HOST = `function handler(event) {
  event.request.headers['${HOST_HEADER}'] = { value: event.request.headers.host.value };
  return event.request;
}`;

/** CloudFront keeps these for ten seconds unless told otherwise, most of them even despite `no-store`. */
const CACHED_ERRORS = [400, 403, 404, 405, 414, 500, 501, 502, 503, 504];

export function createDistribution(
  stack: Stack,
  url: IFunctionUrl,
  readTimeout: Duration,
  domain?: Domain,
): cloudfront.Distribution {
  const passHost = new cloudfront.Function(stack, 'PassHost', {
    code: cloudfront.FunctionCode.fromInline(PASS_HOST),
    runtime: cloudfront.FunctionRuntime.JS_2_0,
  });
  return new cloudfront.Distribution(stack, 'Cdn', {
    defaultBehavior: {
      origin: new FunctionUrlOrigin(url, { readTimeout }),
      allowedMethods: cloudfront.AllowedMethods.ALLOW_ALL,
      viewerProtocolPolicy: cloudfront.ViewerProtocolPolicy.REDIRECT_TO_HTTPS,
      cachePolicy: createCachePolicy(stack),
      // A function URL only answers to its own host name.
      originRequestPolicy: cloudfront.OriginRequestPolicy.ALL_VIEWER_EXCEPT_HOST_HEADER,
      functionAssociations: [{ function: passHost, eventType: cloudfront.FunctionEventType.VIEWER_REQUEST }],
    },
    errorResponses: CACHED_ERRORS.map((httpStatus) => ({ httpStatus, ttl: Duration.seconds(0) })),
    httpVersion: cloudfront.HttpVersion.HTTP2_AND_3,
    ...(domain && {
      domainNames: [domain.name],
      certificate: Certificate.fromCertificateArn(stack, 'Certificate', domain.certificateArn),
      minimumProtocolVersion: cloudfront.SecurityPolicyProtocol.TLS_V1_2_2021,
    }),
  });
}

function createCachePolicy(stack: Stack): cloudfront.CachePolicy {
  return new cloudfront.CachePolicy(stack, 'CachePolicy', {
    // With a minimum above zero, CloudFront would keep even `private` and `no-store` responses.
    minTtl: Duration.seconds(0),
    defaultTtl: Duration.seconds(0),
    maxTtl: Duration.days(365),
    // CloudFront ignores `Vary`, so whatever chooses the response must be in the key.
    headerBehavior: cloudfront.CacheHeaderBehavior.allowList('Authorization', 'Accept', HOST_HEADER),
    queryStringBehavior: cloudfront.CacheQueryStringBehavior.all(),
    enableAcceptEncodingGzip: true,
    enableAcceptEncodingBrotli: true,
  });
}
