package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"time"

	"github.com/rs/zerolog"

	"navtrial/cmd/navtrial/internal/daemon"
	"navtrial/configs"
	"navtrial/sensors"
)

// caller asks a daemon on this PC by its routes.
type caller struct {
	address  string
	patience time.Duration
}

func (c caller) call(method, route string, body, into any) error {
	var text []byte
	if body != nil {
		text, _ = json.Marshal(body)
	}
	request, err := http.NewRequest(method, c.address+"api/"+route, bytes.NewReader(text))
	if err != nil {
		return err
	}
	client := http.Client{Timeout: c.patience, Transport: &http.Transport{}} // no proxy
	answer, err := client.Do(request)
	if err != nil {
		return err
	}
	defer answer.Body.Close()
	if answer.StatusCode != http.StatusOK {
		var refusal struct{ Error string }
		json.NewDecoder(answer.Body).Decode(&refusal)
		return errors.New(cmp.Or(refusal.Error, c.address+" answered "+answer.Status))
	}
	return json.NewDecoder(answer.Body).Decode(into)
}

func daemonOf(config configs.Logger, patience time.Duration) caller {
	return caller{cmp.Or(daemon.Address(config.DataDir), "http://"+config.Listen+"/"), patience}
}

// withDaemon lets the daemon make a change to its store. If none runs, one with no sources does for the while.
func withDaemon(config configs.Logger, use func(caller) error) error {
	const patience = time.Minute
	if openStore(config).Recording() {
		return use(daemonOf(config, patience))
	}
	if err := becomeOwner(config.DataDir); err != nil {
		return err
	}
	config.Sources, config.SourcesPath, config.CopyDir, config.Listen = nil, "", "", "127.0.0.1:0"
	d, err := daemon.New(config, sensors.MonotonicClock(), zerolog.Nop())
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() { ended <- d.Run(ctx) }()
	if err = d.ListenErr; err == nil {
		err = use(caller{d.URL(), patience})
	}
	stop()
	return cmp.Or(err, <-ended)
}
