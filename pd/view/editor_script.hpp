// The Properties dialog and the resize handle, in Pd's GUI process. What is typed reaches Pd in hexadecimal.
// The handle is a window of its own, so that Pd does not take a press on it for a move.
#pragma once

namespace wellenwerk::pd {

inline constexpr const char* kEditorScript = R"tcl(
namespace eval ::wellenwerk {
    proc grip {c id x y} {
        if {![winfo exists $c]} return
        set h $c.wellenwerk$id
        if {![winfo exists $h]} {
            frame $h -width 12 -height 12 -background #4a7dff -highlightthickness 1 \
                -highlightbackground white -cursor bottom_right_corner
            bindtags $h $h
            bind $h <ButtonPress-1> "set ::wellenwerk::gripped {%X %Y}; ::wellenwerk::tell $id grip"
            bind $h <B1-Motion> [list ::wellenwerk::stretch $c $id %X %Y]
            bind $h <ButtonRelease-1> [list ::wellenwerk::tell $id ungrip]
        }
        if {[$c find withtag grip$id] eq ""} {$c create window $x $y -window $h -anchor se -tags grip$id}
        $c coords grip$id $x $y
    }
    proc ungrip {c id} {
        if {[winfo exists $c]} {$c delete grip$id; destroy $c.wellenwerk$id}
    }
    proc stretch {c id x y} {
        lassign $::wellenwerk::gripped left top
        set zoom 1.0
        if {[namespace exists ::pd_canvaszoom]} {set zoom [expr {double([::pd_canvaszoom::getzdepth $c])}]}
        tell $id stretch [expr {($x - $left) / $zoom}] [expr {($y - $top) / $zoom}]
    }
    proc fields {id args} {
        variable shown
        set w .wellenwerkproperties$id
        if {![winfo exists $w]} return
        set shown($id) $args
        foreach {name text} $args {$w.fields.$name delete 0 end; $w.fields.$name insert 0 $text}
    }
    proc submit {id} {
        variable shown
        set changes {}
        foreach {name old} $shown($id) {
            set text [string range [string trim [.wellenwerkproperties$id.fields.$name get]] 0 479]
            binary scan [encoding convertto utf-8 $text] H* bytes
            if {$text ne $old} {lappend changes $name x$bytes}
        }
        tell $id edit {*}$changes
    }
    proc properties {id title args} {
        set w .wellenwerkproperties$id
        destroy $w
        toplevel $w -class DialogWindow
        wm title $w "$title Properties"
        wm resizable $w 1 0
        pack [frame $w.fields -padx 10 -pady 10] -fill x
        grid columnconfigure $w.fields 1 -weight 1
        foreach {name text} $args {
            label $w.fields.label$name -text [expr {$name eq "set" ? "name" : $name}]
            grid $w.fields.label$name [entry $w.fields.$name -width 28] -sticky ew -padx 3 -pady 2
            $w.fields.label$name configure -anchor e
        }
        fields $id {*}$args
        pack [frame $w.buttons -pady 6]
        set ok "::wellenwerk::submit $id; destroy $w"
        foreach {name command} [list Cancel "destroy $w" Apply "::wellenwerk::submit $id" OK $ok] {
            pack [button $w.buttons.b$name -text [_ $name] -command $command] -side left -padx 8
        }
        bind $w <Return> "$ok; break"
        bind $w <Escape> "destroy $w; break"
        bind $w <$::modifier-w> "destroy $w; break"
        bind $w <Tab> {tk::TabToWindow [tk_focusNext %W]; break}
        bind $w <<PrevWindow>> {tk::TabToWindow [tk_focusPrev %W]; break}
        foreach event {<KeyPress> <KeyRelease>} {bind $w $event break}
        focus $w.fields.width
        $w.fields.width selection range 0 end
    }
}
)tcl";

}  // namespace wellenwerk::pd
