package wheelhouse

import (
	"crypto/subtle"
	"errors"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"strings"

	"navtrial/internal/model/refusal"
)

const tokenCookie = "navtrial"

// access decides who may ask. This PC always may; another computer needs the token.
type access struct {
	listen   netip.AddrPort
	token    string
	hostName string
}

func newAccess(listen net.Addr, token string) *access {
	a := &access{token: token}
	a.listen, _ = netip.ParseAddrPort(listen.String())
	a.hostName, _ = os.Hostname()
	return a
}

func addressOf(hostPort string) netip.Addr {
	address, _ := netip.ParseAddrPort(hostPort)
	return address.Addr().Unmap().WithZone("")
}

func ownAddress(r *http.Request) netip.Addr {
	local, ok := r.Context().Value(http.LocalAddrContextKey).(net.Addr)
	if !ok {
		return netip.Addr{}
	}
	return addressOf(local.String())
}

func fromThisPC(r *http.Request) bool {
	remote := addressOf(r.RemoteAddr)
	return remote.IsLoopback() || remote.IsValid() && remote == ownAddress(r)
}

// isOurHost refuses a name that a foreign site could have pointed at this PC.
func (a *access) isOurHost(r *http.Request) bool {
	host := strings.ToLower((&url.URL{Host: r.Host}).Hostname())
	if address, err := netip.ParseAddr(host); err == nil {
		return address.IsLoopback() || address.IsUnspecified() || address.Unmap().WithZone("") == ownAddress(r)
	}
	own := strings.ToLower(a.hostName)
	return host == "localhost" || !a.listen.Addr().IsLoopback() && own != "" && (host == own || host == own+".local")
}

func fromOurPage(r *http.Request) bool {
	if origin := r.Header.Get("Origin"); origin != "" && !strings.EqualFold(origin, "http://"+r.Host) {
		return false
	}
	site := r.Header.Get("Sec-Fetch-Site")
	return site == "" || site == "same-origin" || site == "none" || r.Method == http.MethodGet && r.URL.Path == "/"
}

func (a *access) isToken(text string) bool {
	return a.token != "" && subtle.ConstantTimeCompare([]byte(text), []byte(a.token)) == 1
}

func (a *access) holdsToken(r *http.Request) bool {
	if cookie, err := r.Cookie(tokenCookie); err == nil && a.isToken(cookie.Value) {
		return true
	}
	return a.isToken(strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer "))
}

func (a *access) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'self'")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		switch {
		case !a.isOurHost(r):
			refuse(w, http.StatusForbidden, nil, refusal.Forbidden.Of(errors.New("this is not the PC's own name; open the page by its address")))
		case !fromOurPage(r):
			refuse(w, http.StatusForbidden, nil, refusal.Forbidden.Of(errors.New("requests from other sites are refused; use the wheelhouse page")))
		case r.URL.Path == "/" && a.isToken(r.URL.Query().Get("token")):
			// Lax, since the link is opened from a camera app. The token then leaves the address bar.
			http.SetCookie(w, &http.Cookie{Name: tokenCookie, Value: a.token, Path: "/", HttpOnly: true, SameSite: http.SameSiteLaxMode, MaxAge: 365 * 86400})
			http.Redirect(w, r, "/", http.StatusSeeOther)
		case !fromThisPC(r) && !a.holdsToken(r):
			refuse(w, http.StatusUnauthorized, nil, refusal.NoToken.Of(errors.New("this device has no token; on the PC's own screen, open Instruments and scan the code")))
		default:
			next.ServeHTTP(w, r)
		}
	})
}
