package wire

import (
	"errors"
	"fmt"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/known/emptypb"

	"github.com/pincer-timetabling/pincer/timetable"
)

// MaxMessageBytes limits a message in either direction. gRPC refuses a longer one by its header.
// It holds the largest valid problem, with 16 MiB for the names of co-teachers and those in rules.
const MaxMessageBytes = 512 << 20

const (
	maxPeriods   = timetable.MaxDays * timetable.MaxPeriodsPerDay
	maxShortList = 1_000 // a list that has a handful of entries in any sane message
	maxReasons   = timetable.MaxCourses + timetable.MaxCurricula + timetable.MaxRules
	maxNames     = timetable.MaxMemberships
)

// maxEntries limits each list, summed over a whole message. Two bytes on the wire can decode to a
// struct of over a hundred, so a limit on bytes alone would let one message take gigabytes.
var maxEntries = map[protoreflect.FullName]int{
	"pincer.v1.Task.weights":              maxShortList,
	"pincer.v1.Task.required_features":    maxShortList,
	"pincer.v1.Problem.courses":           timetable.MaxCourses,
	"pincer.v1.Problem.rooms":             timetable.MaxRooms,
	"pincer.v1.Problem.curricula":         timetable.MaxCurricula,
	"pincer.v1.Problem.day_labels":        timetable.MaxDays,
	"pincer.v1.Problem.period_labels":     timetable.MaxPeriodsPerDay,
	"pincer.v1.Problem.rules":             timetable.MaxRules,
	"pincer.v1.Course.co_teachers":        timetable.MaxCourses * timetable.MaxCoTeachers,
	"pincer.v1.Course.unavailable":        timetable.MaxCourses * maxPeriods,
	"pincer.v1.Course.unsuitable_rooms":   timetable.MaxCourses * timetable.MaxRooms,
	"pincer.v1.Curriculum.courses":        timetable.MaxMemberships,
	"pincer.v1.Rule.courses":              timetable.MaxRuleEntries,
	"pincer.v1.Rule.periods":              timetable.MaxRuleEntries,
	"pincer.v1.Rule.rooms":                timetable.MaxRuleEntries,
	"pincer.v1.Rule.slots":                timetable.MaxRuleEntries,
	"pincer.v1.Rule.lectures":             timetable.MaxRuleEntries,
	"pincer.v1.Timetable.lectures":        timetable.MaxLectures,
	"pincer.v1.Bound.parts":               maxReasons,
	"pincer.v1.Bound.omitted_terms":       maxShortList,
	"pincer.v1.Part.reasons":              maxReasons,
	"pincer.v1.Reason.terms":              maxNames,
	"pincer.v1.Reason.courses":            maxNames,
	"pincer.v1.Reason.curricula":          maxNames,
	"pincer.v1.Reason.rooms":              maxNames,
	"pincer.v1.Reason.rules":              maxNames,
	"pincer.v1.Infeasibility.causes":      maxReasons,
	"pincer.v1.Cause.requirements":        maxNames,
	"pincer.v1.DescribeResponse.versions": maxShortList,
	"pincer.v1.DescribeResponse.features": maxShortList,
}

// ErrPastLimit marks a message with a list that is past its limit.
var ErrPastLimit = errors.New("a message that is too large")

// Raw is a message that has been received and not yet decoded. As the empty message knows no
// field, it keeps all of them as bytes.
type Raw = emptypb.Empty

// Unmarshal decodes a raw message, unless a count of its lists, which allocates nothing for their
// entries, finds one too long.
func Unmarshal(raw *Raw, into proto.Message) error {
	data := raw.ProtoReflect().GetUnknown()
	if err := (census{}).count(data, into.ProtoReflect().Descriptor()); err != nil {
		return err
	}
	if err := (proto.UnmarshalOptions{DiscardUnknown: true}).Unmarshal(data, into); err != nil {
		return fmt.Errorf("a malformed message: %w", err)
	}
	return nil
}

// census holds the entries seen so far of each list.
type census map[protoreflect.FullName]int

// count walks an encoded message. No message of the contract contains itself, so the recursion is
// shallow whatever the input.
func (c census) count(data []byte, message protoreflect.MessageDescriptor) error {
	for len(data) > 0 {
		number, kind, length := protowire.ConsumeField(data)
		if length < 0 {
			return fmt.Errorf("a malformed message: %w", protowire.ParseError(length))
		}
		if field := message.Fields().ByNumber(number); field != nil {
			if err := c.countField(field, kind, data[:length]); err != nil {
				return err
			}
		}
		data = data[length:]
	}
	return nil
}

// countField takes one well-formed occurrence of a field, with its tag.
func (c census) countField(field protoreflect.FieldDescriptor, kind protowire.Type, data []byte) error {
	var content []byte
	if kind == protowire.BytesType {
		_, _, tagLength := protowire.ConsumeTag(data)
		content, _ = protowire.ConsumeBytes(data[tagLength:])
	}
	if field.Cardinality() == protoreflect.Repeated {
		entries := 1
		if field.IsPacked() && kind == protowire.BytesType {
			entries = countVarints(content)
		}
		name := field.FullName()
		if c[name] += entries; c[name] > maxEntries[name] {
			return fmt.Errorf("%w: %s has more than %d entries", ErrPastLimit, name, maxEntries[name])
		}
	}
	if field.Message() != nil {
		return c.count(content, field.Message())
	}
	return nil
}

// countVarints counts the numbers in a packed list: each ends in a byte without its top bit.
func countVarints(packed []byte) int {
	count := 0
	for _, b := range packed {
		if b < 0x80 {
			count++
		}
	}
	return count
}
