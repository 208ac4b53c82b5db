package sensors

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"time"
)

const dialPatience = 2 * time.Second

// TCP is a multiplexer that sends lines to whoever connects. It is only read.
type TCP struct{ Source, Address string }

// Name implements Source.
func (t TCP) Name() string { return t.Source }

// Read implements Source.
func (t TCP) Read(ctx context.Context, to Sink) error {
	dialer := net.Dialer{Timeout: dialPatience, KeepAliveConfig: net.KeepAliveConfig{Enable: true, Idle: 3 * time.Second, Interval: time.Second, Count: 3}}
	conn, err := dialer.DialContext(ctx, "tcp", t.Address)
	if err != nil {
		return unanswered(t.Address)
	}
	defer conn.Close()
	to.Opened("TCP from "+t.Address, 0)
	framer := Framer{Source: t.Source, Emit: to.Line}
	return framer.pump(ctx, to.NowMs, func(buffer []byte) (int, error) {
		n, err := readBriefly(conn, buffer)
		if err != nil {
			err = fmt.Errorf("%s closed the connection; check the multiplexer, and how many clients it takes", t.Address)
		}
		return n, err
	})
}

func unanswered(address string) error {
	return fmt.Errorf("%s does not answer; check the cable, and the address and port in logger.toml", address)
}

func readBriefly(conn net.Conn, buffer []byte) (int, error) {
	conn.SetReadDeadline(time.Now().Add(readTimeout))
	n, err := conn.Read(buffer)
	if errors.Is(err, os.ErrDeadlineExceeded) {
		err = nil
	}
	return n, err
}

// UDP takes the datagrams that are sent to an address of this PC, broadcast, or sent to a multicast group.
type UDP struct{ Source, Address string }

// Name implements Source.
func (u UDP) Name() string { return u.Source }

// Read implements Source.
func (u UDP) Read(ctx context.Context, to Sink) error {
	var conn *net.UDPConn
	address, err := net.ResolveUDPAddr("udp", u.Address)
	if err == nil && address.IP.IsMulticast() {
		conn, err = net.ListenMulticastUDP("udp", nil, address)
	} else if err == nil {
		conn, err = net.ListenUDP("udp", address)
	}
	if err != nil {
		return fmt.Errorf("%w; give this PC's own address or only \":port\", and close other programs that listen there", err)
	}
	defer conn.Close()
	conn.SetReadBuffer(1 << 20)
	to.Opened("UDP to "+conn.LocalAddr().String(), 0)
	framer := Framer{Source: u.Source, Emit: to.Line}
	return framer.pump(ctx, to.NowMs, func(buffer []byte) (int, error) {
		// Some senders leave the line end out, and others split a sentence between datagrams.
		if rest := framer.pending; !bytes.HasPrefix(rest, []byte("$")) || len(rest) > 3 && rest[len(rest)-3] == '*' {
			framer.Flush()
		}
		return readBriefly(conn, buffer)
	})
}
