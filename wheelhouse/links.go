package wheelhouse

import (
	"encoding/base64"
	"net"
	"net/http"
	"net/netip"

	qrcode "github.com/skip2/go-qrcode"
)

// link admits a tablet.
type link struct {
	URL    string `json:"url"`
	QRCode string `json:"qr_code"` // a data URL
}

// links is one link for each of this PC's addresses on the vessel's network. Only the PC's own screen gets them.
func (a *access) links(r *http.Request) ([]link, error) {
	links := []link{}
	if a.token == "" || !fromThisPC(r) {
		return links, nil
	}
	for _, address := range a.addresses() {
		url := "http://" + netip.AddrPortFrom(address, a.listen.Port()).String() + "/?token=" + a.token
		png, err := qrcode.Encode(url, qrcode.Medium, -6)
		if err != nil {
			return nil, err
		}
		links = append(links, link{url, "data:image/png;base64," + base64.StdEncoding.EncodeToString(png)})
	}
	return links, nil
}

func (a *access) addresses() (addresses []netip.Addr) {
	if !a.listen.Addr().IsUnspecified() {
		return []netip.Addr{a.listen.Addr()}
	}
	all, _ := net.InterfaceAddrs()
	for _, own := range all {
		if prefix, err := netip.ParsePrefix(own.String()); err == nil && prefix.Addr().Is4() && !prefix.Addr().IsLoopback() {
			addresses = append(addresses, prefix.Addr())
		}
	}
	return addresses
}
