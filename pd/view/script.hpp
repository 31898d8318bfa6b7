// The views' side in Pd's GUI process. A canvas may be gone by the time a command arrives.
// Pd 0.57 zooms in its GUI, and scales only coordinates that come as separate words.
#pragma once

namespace wellenwerk::pd {

/// What the windows send their events to.
inline constexpr const char* kWindowReceiver = "wellenwerk-windows";

inline constexpr const char* kViewScript = R"tcl(
namespace eval ::wellenwerk {
    variable items
    proc draw {c tag kept moved styled made} {
        variable items
        if {![winfo exists $c]} return
        if {![info exists items($tag)]} {set items($tag) {}}
        foreach id [lrange $items($tag) $kept end] {$c delete $id}
        set ids [lrange $items($tag) 0 $kept-1]
        if {[llength $ids] < $kept} return
        foreach {i xy} $moved {$c coords [lindex $ids $i] {*}$xy}
        foreach {i style} $styled {$c itemconfigure [lindex $ids $i] {*}$style}
        foreach {kind xy style} $made {lappend ids [$c create $kind {*}$xy {*}$style -tags $tag]}
        set items($tag) $ids
    }
    proc erase {c tag} {
        variable items
        unset -nocomplain items($tag)
        if {[winfo exists $c]} {$c delete $tag}
    }
    proc tell {id args} {pdsend "wellenwerk-windows event $id $args"}
    proc fill {w isFull} {
        if {![winfo exists $w]} return
        wm attributes $w -fullscreen $isFull
        $w.c configure -cursor [expr {$isFull ? "dot" : ""}]
    }
    # A patch's window opens after its objects are made, and a window manager lays it on top.
    proc front {w} {
        variable rising
        set rising($w) [expr {[clock milliseconds] + 3000}]
        if {![winfo exists $w] || ![wm attributes $w -fullscreen]} return
        raise $w
        focus -force $w.c
    }
    proc mapped {other} {
        variable rising
        if {![winfo exists $other] || [winfo toplevel $other] ne $other} return
        if {[string match .wellenwerk* $other]} return
        foreach {w end} [array get rising] {
            if {[clock milliseconds] > $end} {unset rising($w)} {after 200 [list ::wellenwerk::front $w]}
        }
    }
    if {![string match *wellenwerk* [bind all <Map>]]} {bind all <Map> {+::wellenwerk::mapped %W}}
    proc show {id title isFull} {
        set w .wellenwerk$id
        if {![winfo exists $w]} {
            toplevel $w -background black
            wm title $w $title
            wm geometry $w [expr {$isFull ? "[winfo screenwidth $w]x[winfo screenheight $w]+0+0" : "640x640"}]
            pack [canvas $w.c -background black -highlightthickness 0] -fill both -expand 1
            wm protocol $w WM_DELETE_WINDOW [list ::wellenwerk::tell $id close]
            bindtags $w.c $w.c
            bind $w.c <Configure> [list ::wellenwerk::tell $id size %w %h]
            bind $w.c <ButtonPress-1> "focus -force $w.c; ::wellenwerk::tell $id press %x %y %s"
            bind $w.c <B1-Motion> [list ::wellenwerk::tell $id drag %x %y]
            bind $w.c <ButtonRelease-1> [list ::wellenwerk::tell $id release %x %y]
            bind $w.c <Key> [list ::wellenwerk::tell $id key %K]
            bind $w.c <Escape> [list ::wellenwerk::tell $id close]
            bind $w.c <f> "::wellenwerk::fill $w \[expr {!\[wm attributes $w -fullscreen\]}\]"
            bind $w.c <Map> [list focus -force $w.c]
        }
        fill $w $isFull
        raise $w
    }
}
)tcl";

}  // namespace wellenwerk::pd
