package server

import (
	"context"
	"net/http"
	"strconv"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/workspace"
)

// metrics are labelled only with words from the code, never with the name of
// a record, a workspace or a user: anyone with a token can read them.
type metrics struct {
	registry      *prometheus.Registry
	requests      *prometheus.CounterVec
	durations     *prometheus.HistogramVec
	failedSignIns prometheus.Counter
}

func newMetrics(h *host) *metrics {
	m := &metrics{
		registry: prometheus.NewRegistry(),
		requests: prometheus.NewCounterVec(prometheus.CounterOpts{
			Name: "stet_requests_total", Help: "Requests answered, by route and HTTP status.",
		}, []string{"route", "code"}),
		durations: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "stet_request_duration_seconds", Help: "Time taken to answer, by route.",
			Buckets: prometheus.ExponentialBuckets(0.00025, 4, 9),
		}, []string{"route"}),
		failedSignIns: prometheus.NewCounter(prometheus.CounterOpts{
			Name: "stet_failed_sign_ins_total", Help: "Requests with a token that was not accepted.",
		}),
	}
	build := prometheus.NewGauge(prometheus.GaugeOpts{
		Name: "stet_build_info", Help: "The version that is running.", ConstLabels: prometheus.Labels{"version": api.Version()},
	})
	build.Set(1)
	m.registry.MustRegister(m.requests, m.durations, m.failedSignIns, build, siteCollector{h.site, h.follower},
		collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return m
}

// observer returns what counts one route's requests. A route appears in the
// metrics once it has been used.
func (m *metrics) observer(route string) func(status int, took time.Duration) {
	duration := sync.OnceValue(func() prometheus.Observer { return m.durations.WithLabelValues(route) })
	done := sync.OnceValue(func() prometheus.Counter { return m.requests.WithLabelValues(route, "200") })
	return func(status int, took time.Duration) {
		duration().Observe(took.Seconds())
		if status == http.StatusOK {
			done().Inc()
		} else {
			m.requests.WithLabelValues(route, strconv.Itoa(status)).Inc()
		}
	}
}

func (m *metrics) serve(x *exchange) {
	promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{ErrorHandling: promhttp.ContinueOnError}).ServeHTTP(x, x.request)
}

var (
	recordCount    = prometheus.NewDesc("stet_records", "Records on live.", nil, nil)
	assetCount     = prometheus.NewDesc("stet_assets", "Assets on live.", nil, nil)
	workspaceCount = prometheus.NewDesc("stet_workspaces", "Workspaces.", nil, nil)

	webhookLag  = prometheus.NewDesc("stet_webhook_lag_seconds", "How far behind a webhook is, by its place in server.yaml.", []string{"position"}, nil)
	mirrorLag   = prometheus.NewDesc("stet_mirror_lag_seconds", "How far behind a mirror is, by its place in server.yaml.", []string{"position"}, nil)
	mailLag     = prometheus.NewDesc("stet_mail_lag_seconds", "How long the oldest mail that is not sent has waited.", nil, nil)
	upstreamOK  = prometheus.NewDesc("stet_upstream_ok", "1 if the last sync with the upstream succeeded.", nil, nil)
	upstreamLag = prometheus.NewDesc("stet_upstream_lag_seconds", "How long syncs with the upstream have been failing.", nil, nil)
	replicaLag  = prometheus.NewDesc("stet_replica_lag_seconds", "How far behind its primary this replica is.", nil, nil)
)

// siteCollector reports the counts that /status gives to anyone.
type siteCollector struct {
	site     *workspace.Site
	follower Follower
}

func (siteCollector) Describe(out chan<- *prometheus.Desc) {
	out <- recordCount
	out <- assetCount
	out <- workspaceCount
	out <- webhookLag
	out <- mirrorLag
	out <- mailLag
	out <- replicaLag
	out <- upstreamOK
	out <- upstreamLag
}

func (c siteCollector) Collect(out chan<- prometheus.Metric) {
	health, err := workspace.Health{}.Run(context.Background(), c.site.Remote(""))
	if err != nil {
		out <- prometheus.NewInvalidMetric(recordCount, err)
		return
	}
	out <- prometheus.MustNewConstMetric(recordCount, prometheus.GaugeValue, float64(health.Records))
	out <- prometheus.MustNewConstMetric(assetCount, prometheus.GaugeValue, float64(health.Assets))
	out <- prometheus.MustNewConstMetric(workspaceCount, prometheus.GaugeValue, float64(health.WorkspaceCount))
	collectLags(out, webhookLag, health.Webhooks)
	collectLags(out, mirrorLag, health.Mirrors)
	if health.Mail != nil {
		out <- prometheus.MustNewConstMetric(mailLag, prometheus.GaugeValue, health.Mail.Lag)
	}
	if upstream := health.Upstream; upstream != nil {
		ok := 0.0
		if upstream.OK {
			ok = 1
		}
		out <- prometheus.MustNewConstMetric(upstreamOK, prometheus.GaugeValue, ok)
		out <- prometheus.MustNewConstMetric(upstreamLag, prometheus.GaugeValue, upstream.Lag)
	}
	if c.follower != nil {
		out <- prometheus.MustNewConstMetric(replicaLag, prometheus.GaugeValue, c.follower.Health().Lag)
	}
}

func collectLags(out chan<- prometheus.Metric, metric *prometheus.Desc, copies []workspace.CopyHealth) {
	for i, health := range copies {
		out <- prometheus.MustNewConstMetric(metric, prometheus.GaugeValue, health.Lag, strconv.Itoa(i+1))
	}
}
