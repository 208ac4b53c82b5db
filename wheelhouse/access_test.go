package wheelhouse

import (
	"context"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

// The requests are handed to the guard directly; the addresses are from a range kept for documentation.
func TestAnotherComputerNeedsTheToken(t *testing.T) {
	own := &net.TCPAddr{IP: net.ParseIP("192.0.2.1"), Port: 8183}
	a := newAccess(own, "secret")
	request := func(from, target string, cookies ...*http.Cookie) *http.Request {
		r := httptest.NewRequestWithContext(context.WithValue(t.Context(), http.LocalAddrContextKey, own), "GET", "http://"+own.String()+target, nil)
		r.RemoteAddr = from + ":5000"
		for _, cookie := range cookies {
			r.AddCookie(cookie)
		}
		return r
	}
	ask := func(r *http.Request) *http.Response {
		w := httptest.NewRecorder()
		a.guard(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {})).ServeHTTP(w, r)
		return w.Result()
	}
	const tablet = "192.0.2.7"
	for _, r := range []*http.Request{request(tablet, "/"), request(tablet, "/api/runs"), request(tablet, "/?token=guess"), request(tablet, "/", &http.Cookie{Name: tokenCookie})} {
		if status := ask(r).StatusCode; status != http.StatusUnauthorized {
			t.Errorf("%s: %d", r.URL, status)
		}
	}
	admitted := ask(request(tablet, "/?token=secret"))
	if admitted.Header.Get("Location") != "/" || ask(request(tablet, "/api/runs", admitted.Cookies()...)).StatusCode != http.StatusOK {
		t.Errorf("the link does not admit: %+v", admitted)
	}
	if links, _ := a.links(request(tablet, "/api/access", admitted.Cookies()...)); len(links) > 0 {
		t.Error("a tablet is given the link")
	}
	if _, err := atThePC[done](nil)(request(tablet, "/api/sources", admitted.Cookies()...)); err != errNotAtThePC {
		t.Error("a tablet may change the sources")
	}
	if links, _ := a.links(request("192.0.2.1", "/api/access")); !strings.HasSuffix(links[0].URL, "192.0.2.1:8183/?token=secret") {
		t.Error(links)
	}
}
